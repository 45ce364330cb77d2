package exchange

import (
	"fmt"
	"strings"

	"archivefs/internal/exchange/table"
	"archivefs/internal/index"
	"archivefs/internal/record"
)

// namer gives packages the names that they leave under. No two of a store's packages ever get the same, in any batches.
type namer struct {
	*compiler
	// mark begins the serial numbers that this store makes: a 9, and two digits from its id.
	mark string
	// holders has, for each name that has been received, the place in the order of arrival of the first package that bore it.
	holders map[key]uint64
}

func newNamer(c *compiler) *namer { return &namer{compiler: c, mark: "9" + serial(c.archive.ID(), 2)} }

// nameOf returns the name that a package was received under, if it was the first to bear that, and otherwise one of the store's making.
func (n *namer) nameOf(o outbound) (string, error) {
	made := fmt.Sprintf("%s%s%04d%s%07d.neo", o.namePrefix(), n.agency, record.AsStated(o.began().Time).Year(), n.mark, o.Order)
	name := o.Get(table.PackageName)
	parts := packageName.FindStringSubmatch(strings.ToUpper(name))
	if name == "" || table.Plain(name) != name || parts != nil && strings.HasPrefix(parts[2], n.mark) {
		return made, nil
	}
	if err := n.findHolders(); err != nil {
		return "", err
	}
	if n.holders[nameKey(name)] != o.Order {
		return made, nil
	}
	return name, nil
}

func (n *namer) findHolders() error {
	if n.holders != nil {
		return nil
	}
	n.holders = map[key]uint64{}
	for p, err := range n.archive.Packages() {
		if err == nil {
			err = n.note(p)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (n *namer) note(p *index.Package) error {
	brought, err := n.lists.rowsOf(p)
	if brought == nil {
		return err
	}
	name := nameKey(brought.Get(table.PackageName))
	if n.holders[name] == 0 || p.Order < n.holders[name] {
		n.holders[name] = p.Order
	}
	return nil
}
