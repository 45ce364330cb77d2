package bagit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/beevik/etree"

	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/xmlscan"
)

// add makes the elements along a path, and gives the last its text.
func add(parent *etree.Element, path, text string) *etree.Element {
	for name := range strings.SplitSeq(path, "/") {
		parent = parent.CreateElement(name)
	}
	if text != "" {
		parent.SetText(strings.Map(func(r rune) rune {
			if xmlscan.CheckText(string(r)) != nil {
				return unicode.ReplacementChar
			}
			return r
		}, text))
	}
	return parent
}

func identify(parent *etree.Element, name, value string) {
	el := parent.CreateElement(name)
	add(el, name+"Type", "local")
	add(el, name+"Value", value)
}

// premisOf describes a package as a representation with its files, its events and their agents.
func premisOf(storeID, packageID string, files []file, h *history) []byte {
	root := etree.NewElement("premis")
	root.CreateAttr("xmlns", "http://www.loc.gov/premis/v3")
	root.CreateAttr("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance")
	root.CreateAttr("version", "3.0")
	object := func(kind, id string) *etree.Element {
		el := root.CreateElement("object")
		el.CreateAttr("xsi:type", kind)
		identify(el, "objectIdentifier", id)
		return el
	}
	add(object("representation", packageID), "originalName", cmp.Or(h.title, packageID))
	for _, f := range files {
		el := object("file", f.path)
		characteristics := el.CreateElement("objectCharacteristics")
		add(add(characteristics, "fixity/messageDigestAlgorithm", "SHA-256").Parent(), "messageDigest", f.sha256)
		add(characteristics, "size", fmt.Sprint(f.size))
		add(characteristics, "format/formatDesignation/formatName", f.mime)
		add(el, "originalName", record.BaseName(f.path))
		relationship := add(el, "relationship/relationshipType", "structural").Parent()
		add(relationship, "relationshipSubType", "is included in")
		identify(relationship, "relatedObjectIdentifier", packageID)
	}
	var agents []string
	for _, e := range h.events {
		el := root.CreateElement("event")
		identify(el, "eventIdentifier", fmt.Sprint(cmp.Or(e.Origin, storeID), "/", e.Seq))
		add(el, "eventType", string(e.Type))
		add(el, "eventDateTime", e.Time.Format(time.RFC3339Nano))
		if detail := cmp.Or(e.Detail, string(e.Depth)); detail != "" {
			add(el, "eventDetailInformation/eventDetail", detail)
		}
		outcome := add(el, "eventOutcomeInformation/eventOutcome", string(e.Outcome)).Parent()
		for _, f := range e.Findings {
			add(outcome, "eventOutcomeDetail/eventOutcomeDetailNote", string(f.Code)+": "+f.Text())
		}
		if e.Agent != "" {
			identify(el, "linkingAgentIdentifier", e.Agent)
			agents = append(agents, e.Agent)
		}
		identify(el, "linkingObjectIdentifier", packageID)
	}
	slices.Sort(agents)
	for _, agent := range slices.Compact(agents) {
		identify(root.CreateElement("agent"), "agentIdentifier", agent)
	}
	schema.Indent(root)
	return xmlsig.File(root)
}
