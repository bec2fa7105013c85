package scenarios

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
)

var indexStep = regexp.MustCompile(`^\[([0-9]{1,9})\]\.?`)

// pick finds the items of a list that the start of a path names, and gives the rest of it.
func (f *form) pick(list reflect.Value, key, path string) (picked []int, rest string, err error) {
	if list.Len() == 0 {
		return nil, "", fmt.Errorf("the scenario has no %s: set the whole list, or add it to the file", key)
	}
	if m := indexStep.FindStringSubmatch(path); m != nil {
		if i, _ := strconv.Atoi(m[1]); i < list.Len() {
			return []int{i}, path[len(m[0]):], nil
		}
		return nil, "", fmt.Errorf("%s has no item [%s]: they count from [0] to [%d]", key, m[1], list.Len()-1)
	}
	step, rest := firstStep(path)
	if id, err := idNumber.value(step); err == nil && f.elem.field("id") != nil && f.elem.field("id").is("required") {
		return f.pickID(list, key, spw.ID(id), rest)
	}
	picked, longest, known := pickNamed(list, path, namesOf)
	if picked == nil {
		picked, longest, _ = pickNamed(list, path, namesWithoutPorts)
	}
	if picked == nil {
		return nil, "", fmt.Errorf("%s has no item %s%s", key, show(step), suggest(step, known, listChoices(known, list.Len())))
	}
	return picked, strings.TrimPrefix(path[len(longest):], "."), nil
}

// pickNamed finds the items with the longest name that starts a path, since a name may have dots in it.
func pickNamed(list reflect.Value, path string, names func(item any) []string) (picked []int, longest string, known []string) {
	for i := range list.Len() {
		for _, name := range names(list.Index(i).Interface()) {
			known = append(known, name)
			if after, ok := strings.CutPrefix(path, name); !ok || after != "" && after[0] != '.' || len(name) < len(longest) {
				continue
			}
			if len(name) > len(longest) {
				longest, picked = name, nil
			}
			picked = append(picked, i)
		}
	}
	return picked, longest, known
}

var portSuffix = regexp.MustCompile(`\.[0-9]+$`)

// namesWithoutPorts is what results and faults may call a link that was written with its ports.
func namesWithoutPorts(item any) (names []string) {
	link, ok := item.(Link)
	if !ok {
		return nil
	}
	for _, a := range [...]string{link.Between[0], portSuffix.ReplaceAllString(link.Between[0], "")} {
		for _, b := range [...]string{link.Between[1], portSuffix.ReplaceAllString(link.Between[1], "")} {
			names = append(names, Ends{a, b}.String(), Ends{b, a}.String())
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

func listChoices(names []string, items int) string {
	const most = 8
	byIndex := fmt.Sprintf("[0] to [%d]", items-1)
	return "write " + either(append(names[:min(len(names), most)], "one of "+byIndex))
}

// namesOf is what a path may call an item.
func namesOf(item any) (names []string) {
	switch item := item.(type) {
	case Device:
		names = []string{item.Name}
	case Traffic:
		names = []string{item.Name}
	case Link:
		names = []string{item.Between.String(), Ends{item.Between[1], item.Between[0]}.String()}
	case Requirement:
		if len(item.Flow) == 1 {
			names = []string{item.Flow[0]}
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// pickID finds the entries of an identifier that give the next key, or else its
// first. An entry that has other identifiers too is split, so that they keep theirs.
func (f *form) pickID(list reflect.Value, key string, id spw.ID, rest string) (picked []int, _ string, _ error) {
	idsOf := func(i int) *spw.IDSet { return list.Index(i).FieldByName("IDs").Addr().Interface().(*spw.IDSet) }
	var known spw.IDSet
	for i := 0; i < list.Len(); i++ { //nolint:intrange // the list grows
		if known = known.Or(*idsOf(i)); !idsOf(i).Has(id) {
			continue
		}
		if others := idsOf(i).Without(id); !others.Empty() {
			list.Set(reflect.Append(list, list.Index(i)))
			reflect.Copy(list.Slice(i+1, list.Len()), list.Slice(i, list.Len()))
			unshare(list.Index(i), true)
			*idsOf(i), *idsOf(i + 1) = spw.Only(id), others
		}
		picked = append(picked, i)
	}
	if picked == nil {
		return nil, "", fmt.Errorf("%s has no entry for %d: it has %s", key, id, formatIDs(known))
	}
	step, _ := firstStep(rest)
	giving := slices.DeleteFunc(slices.Clone(picked), func(i int) bool {
		fd := f.elem.field(step)
		return fd == nil || list.Index(i).FieldByIndex(fd.path).IsZero()
	})
	if len(giving) > 0 {
		return giving, rest, nil
	}
	return picked[:1], rest, nil
}

// listGenerated lists the generated device that a path names, so that it can take options.
func (d *Document) listGenerated(path string) {
	steps := strings.Split(strings.TrimSpace(path), ".")
	if d.Network.Generate == nil || len(steps) < 3 || !strings.EqualFold(steps[0], "network") {
		return
	}
	routers, nodes, _ := d.Network.Generate.counts() // Resolve reports its mistakes
	list, count, name := &d.Network.Routers, routers, routerName
	if strings.EqualFold(steps[1], "nodes") {
		list, count, name = &d.Network.Nodes, nodes, nodeName
	}
	k, err := strconv.Atoi(strings.TrimLeft(steps[2], "rn"))
	listed := slices.ContainsFunc(*list, func(each Device) bool { return each.Name == steps[2] })
	if err == nil && k >= 0 && k < count && name(k) == steps[2] && !listed {
		*list = append(*list, Device{Name: steps[2]})
	}
}
