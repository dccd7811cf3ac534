package quality

import "github.com/rulebook/rulebook/interpreter"

// Watch makes a run's options note its members, but only if the data has a case that could spoil
// its levels. Once the run is done, the function that it returns gives [Report.Against] as an error.
func (r *Report) Watch(options *interpreter.Options) func() error {
	var members Members
	if listen := options.Listen; len(r.spoilers) > 0 {
		options.Listen = func(e interpreter.Event) {
			if members.Hear(&e); listen != nil {
				listen(e)
			}
		}
	}
	return func() error { return r.Against(&members).Err(false) }
}
