# The model of vqr.mod, written to be edited. It has a variable only where an
# author wrote a paper, so it grows with the authorships and not with authors
# times papers, and stays fast whatever rule is added. It reads the same data
# and prints the same listing. After Moreno Marzolla's model.

set Authors;
set Papers;
set Authored within Authors cross Papers;

param nump{Authors} integer > 0;   # papers that each author should submit
param weights{Papers} >= 0;        # the score expected for each paper
param missing default -0.5;        # the score of each paper short of nump

var sel{Authored} binary;

maximize obj:
  sum{(a,p) in Authored} weights[p] * sel[a,p]
  + sum{a in Authors} missing * (nump[a] - sum{(a,p) in Authored} sel[a,p]);

s.t. c1{a in Authors}: sum{(a,p) in Authored} sel[a,p] <= nump[a];
s.t. c2{p in Papers}: sum{(a,p) in Authored} sel[a,p] <= 1;

# Add rules here, summing over Authored as above. For example, nobody submits
# more than one paper that scores under 0.6:
#
# s.t. few_weak{a in Authors}: sum{(a,p) in Authored: weights[p] < 0.6} sel[a,p] <= 1;

solve;

for {a in Authors} {
  printf "%s\n", a;
  printf{p in Papers: (a,p) in Authored and sel[a,p] = 1} "\t%s %f\n", p, weights[p];
}

data;

set Authors := A1 A2 A3;
set Papers := P1 P2 P3 P4 P5 P6;
set Authored := (A1,*) P1 P4 P5  (A2,*) P1 P2 P5 P6  (A3,*) P2 P3 P6;

param nump := A1 3  A2 2  A3 1;
param weights := P1 0.5  P2 0.5  P3 0.8  P4 0.8  P5 1.0  P6 1.0;

end;
