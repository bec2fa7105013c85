package report

import "github.com/spwemu/spwemu/internal/model"

// spot is some devices and links, by their numbers, for a map to show.
type spot struct {
	Devices []int `json:"devices"`
	Links   []int `json:"links"`
}

// numbers is the places in a scenario's lists, by the names that results use.
type numbers struct{ devices, links map[string]int }

func newNumbers(sc *model.Scenario) numbers {
	n := numbers{map[string]int{}, map[string]int{}}
	for i := range sc.Devices {
		n.devices[sc.Devices[i].Name] = i
	}
	for i := range sc.Links {
		n.links[sc.LinkName(model.LinkID(i))] = i
	}
	return n
}

// place leaves out a name that is not in the scenario.
func (n numbers) place(devices, links []string) spot {
	lookUp := func(names []string, in map[string]int) []int {
		found := []int{}
		for _, name := range names {
			if number, ok := in[name]; ok {
				found = append(found, number)
			}
		}
		return found
	}
	return spot{lookUp(devices, n.devices), lookUp(links, n.links)}
}
