package highs_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/vqr/vqr/solver"
	"github.com/vqr/vqr/solver/highs"
)

// Maximise 5x + 4y over the integers, with 6x + 4y ≤ 24 and x + 2y ≤ 6.
func ExampleSolve() {
	inf := math.Inf(1)
	p := &solver.Problem{
		Maximize:    true,
		Cost:        []float64{5, 4},
		ColumnLower: []float64{0, 0},
		ColumnUpper: []float64{inf, inf},
		Integer:     []bool{true, true},
		RowLower:    []float64{-inf, -inf},
		RowUpper:    []float64{24, 6},
		RowStart:    []int32{0, 2, 4},
		Column:      []int32{0, 1, 0, 1},
		Value:       []float64{6, 4, 1, 2},
	}
	solution, err := highs.Solve(context.Background(), p, highs.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Status, solution.Objective, solution.ColumnValue)
	// Output: optimal 20 [4 0]
}
