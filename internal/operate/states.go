package operate

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// firstDifference names the first place at which two saved states differ, as
// ".books[TR].divisor", with both values. They are equal if there is none.
func firstDifference(a, b []byte) (path, inA, inB string) {
	if bytes.Equal(a, b) {
		return "", "", ""
	}
	partsA, partsB := partsOf(a), partsOf(b)
	names := slices.AppendSeq(slices.Collect(maps.Keys(partsA)), maps.Keys(partsB))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if path, inA, inB = firstDifference(partsA[name], partsB[name]); inA != inB {
			return name + path, inA, inB
		}
	}
	shown := func(value []byte) string { return cmp.Or(strings.Trim(string(value), `"`), "absent") }
	return "", shown(a), shown(b)
}

// partsOf returns an object's members or a list's items, by name.
func partsOf(value []byte) map[string]json.RawMessage {
	var members map[string]json.RawMessage
	var items []json.RawMessage
	parts := map[string]json.RawMessage{}
	switch {
	case json.Unmarshal(value, &members) == nil:
		for name, member := range members {
			parts["."+name] = member
		}
	case json.Unmarshal(value, &items) == nil:
		for i, item := range items {
			var named struct{ ID, Variant string }
			_ = json.Unmarshal(item, &named) // An item with no name goes by its place.
			parts["["+cmp.Or(named.ID, named.Variant, fmt.Sprint(i))+"]"] = item
		}
	}
	return parts
}
