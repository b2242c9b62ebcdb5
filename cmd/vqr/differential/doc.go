// Package differential holds only tests. They run the same models through vqr
// and glpsol, as processes, and compare all that the two produce.
package differential
