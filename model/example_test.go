package model_test

import (
	"context"
	"fmt"
	"log"

	"github.com/vqr/vqr/model"
)

func Example() {
	ctx := context.Background()
	m, err := model.Load("../examples/transport.mod")
	if err != nil {
		log.Fatal(err)
	}
	instance, err := m.Generate(ctx, model.Options{})
	if err != nil {
		log.Fatal(err)
	}
	solution, err := instance.Solve(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Status, solution.Objective)

	price, _ := instance.Value("serve.dual", "Roma")
	fmt.Println("one more tonne in Roma costs", price)
	shipments, _ := instance.Values("ship")
	for _, s := range shipments {
		if s.Value > 0 {
			fmt.Println(s.Subscripts, s.Value)
		}
	}
	// Output:
	// optimal 2830
	// one more tonne in Roma costs 28
	// [Parma Milano] 70
	// [Parma Roma] 25
	// [Foggia Roma] 60
	// [Foggia Bari] 30
}
