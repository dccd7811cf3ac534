package specs_test

import (
	"fmt"
	"log"

	"github.com/rulebook/rulebook/rules"
	"github.com/rulebook/rulebook/specs"
)

func Example() {
	plan, err := rules.Load("inspire-100.hcl", rules.Options{Read: specs.Files.ReadFile})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Name, "starts at", plan.BaseLevel, "on", plan.BaseDate)
	// Output: Inspire 100 Index starts at 100 on 2012-02-01
}
