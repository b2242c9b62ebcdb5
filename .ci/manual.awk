# Turns the help of each command, after a line "@command NAME", into a manual page.
function escape(text) {
	gsub(/\\/, "\\e", text)
	gsub(/-/, "\\-", text)
	return "\\&" text
}
BEGIN {
	printf ".TH VQR 1 \"\" \"vqr %s\" \"User Commands\"\n", version
	print ".SH NAME\nvqr \\- choose publications for the VQR, and run MathProg models"
}
/^@command/ { print ".SH " ($2 == "" ? "DESCRIPTION" : "VQR " toupper($2)); listing = 0; next }
/^$/ { listing = 0; paragraph = 1; next }
/^[^ ].*:$/ && paragraph { sub(/:$/, ""); print ".SS " escape($0); listing = 1; paragraph = 0; next }
listing && /^    / { sub(/^ +/, ""); print escape($0); next }
listing {
	sub(/^ +/, "")
	gap = index($0, "  ")
	meaning = gap ? substr($0, gap) : ""
	sub(/^ +/, "", meaning)
	print ".TP\n\\fB" escape(gap ? substr($0, 1, gap - 1) : $0) "\\fR\n" escape(meaning)
	next
}
{ if (paragraph) print ".PP"; paragraph = 0; print escape($0) }
END {
	print ".SH ENVIRONMENT\n.TP\n.B VQR_HIGHS_LIB\nthe absolute path of the HiGHS library to use"
	print ".SH SEE ALSO\n.BR glpsol (1),\nand the docs folder that comes with this page."
}
