package backtest

import (
	"errors"
	"os"

	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/interpreter"
)

const batchSize = 512

// files turns results into text on a goroutine of its own, since that takes
// nearly as long as calculating them. A nil *files writes nothing.
type files struct {
	folder *output.Folder
	events []interpreter.Event
	days   []interpreter.Day
	work   chan func(*tables)
	done   chan error
}

type tables struct {
	levels   output.Levels
	reviews  output.Reviews
	events   output.Events
	holdings output.Holdings
}

func newFiles(folder *output.Folder) (*files, error) {
	var err error
	create := func(name string) *os.File {
		file, failure := folder.Create(name)
		err = errors.Join(err, failure)
		return file
	}
	t := &tables{output.NewLevels(create("levels.csv")), output.NewReviews(create("reviews.csv")),
		output.NewEvents(create("events.csv")), output.NewHoldings(create("holdings.csv"))}
	if err != nil {
		return nil, err
	}
	f := &files{folder: folder, work: make(chan func(*tables), 16), done: make(chan error, 1)}
	go func() {
		for write := range f.work {
			write(t)
		}
		f.done <- errors.Join(t.levels.Flush(), t.reviews.Flush(), t.events.Flush(), t.holdings.Flush())
	}()
	return f, nil
}

func (f *files) add(write func(*tables)) {
	if f != nil {
		f.work <- write
	}
}

func (f *files) addEvent(e *interpreter.Event) {
	if f == nil {
		return
	}
	if f.events = append(f.events, *e); len(f.events) == batchSize {
		f.sendBatch()
	}
}

func (f *files) addDay(day interpreter.Day) {
	if f != nil {
		f.days = append(f.days, day)
	}
}

func (f *files) sendBatch() {
	events, days := f.events, f.days
	f.events, f.days = make([]interpreter.Event, 0, batchSize), nil
	f.add(func(t *tables) {
		for i := range events {
			t.events.Add(&events[i])
		}
		for _, day := range days {
			if t.levels.Add(day.Date, day.Levels); day.Review != nil {
				t.reviews.Add(day.Review)
			}
		}
	})
}

func (f *files) close() error {
	if f == nil {
		return nil
	}
	f.sendBatch()
	close(f.work)
	return <-f.done
}
