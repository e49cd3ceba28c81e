package table_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/summa/summa/table"
)

func ExampleWrite() {
	cubes := table.Definition{Family: "power", Axes: []string{"n=3", "x=1..4"}}
	if _, err := table.Write(context.Background(), os.Stdout, cubes, table.Options{Format: "csv"}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// n,x,value
	// 3,1,1
	// 3,2,8
	// 3,3,27
	// 3,4,64
}

func ExampleRows() {
	fibonacci := table.Definition{Family: "fibonacci", Axes: []string{"n=100..102"}}
	for row, err := range table.Rows(context.Background(), fibonacci, table.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(row.Axes[0], row.Value)
	}
	// Output:
	// 100 354224848179261915075
	// 101 573147844013817084101
	// 102 927372692193078999176
}

func ExampleSum() {
	catalan := table.Definition{Sum: &table.Sum{Upper: "i+1"}, Axes: []string{"n=3..5"}}
	if _, err := table.Write(context.Background(), os.Stdout, catalan, table.Options{Format: "bfile"}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 3 5
	// 4 14
	// 5 42
}

func ExampleProcess() {
	factorials := table.Definition{Process: &table.Process{Blocks: "m"}, Axes: []string{"m=4..6"}}
	for row, err := range table.Rows(context.Background(), factorials, table.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(row.Value)
	}
	// Output:
	// 24
	// 120
	// 720
}

func ExampleDryRun() {
	powers := table.Definition{Family: "power", Axes: []string{"n=0..81", "x=3"}}
	estimate, _ := table.DryRun(context.Background(), "powers.parquet", powers, table.Options{})
	fmt.Println(estimate.Rows, estimate.Type)

	_, err := table.DryRun(context.Background(), "powers.parquet", powers, table.Options{Type: "decimal"})
	fmt.Println(errors.Is(err, table.ErrRefused), err)
	// Output:
	// 82 string
	// true --type decimal cannot hold the value at n=80 x=3; use --type auto, or end the range before it
}
