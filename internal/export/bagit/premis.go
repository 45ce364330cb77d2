package bagit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/beevik/etree"

	"archivefs/internal/content"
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

func addIdentifier(parent *etree.Element, name, value string) {
	el := parent.CreateElement(name)
	add(el, name+"Type", "local")
	add(el, name+"Value", value)
}

// addFormats gives a file's media type as one format, and its name, version and PRONOM id as another.
func addFormats(characteristics *etree.Element, identity content.Identity) {
	add(characteristics, "format/formatDesignation/formatName", identity.MIME)
	if identity.Format == content.Unknown {
		return
	}
	format := characteristics.CreateElement("format")
	designation := add(format, "formatDesignation/formatName", identity.Name).Parent()
	if identity.Version != "" {
		add(designation, "formatVersion", identity.Version)
	}
	if identity.PRONOM != "" {
		registry := add(format, "formatRegistry/formatRegistryName", "PRONOM").Parent()
		add(registry, "formatRegistryKey", identity.PRONOM)
		add(registry, "formatRegistryRole", "specification")
	}
	if identity.PDFA != "" {
		add(format, "formatNote", "It claims to be "+identity.PDFA+", which has not been validated.")
	}
	if identity.Misnamed {
		add(format, "formatNote", "Its name has the extension of another format.")
	}
	if identity.Encrypted {
		add(format, "formatNote", "It is encrypted.")
	}
	if identity.Broken != "" {
		add(format, "formatNote", "It will not open: "+identity.Broken+".")
	}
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
		addIdentifier(el, "objectIdentifier", id)
		return el
	}
	add(object("representation", packageID), "originalName", cmp.Or(h.title, packageID))
	for _, f := range files {
		el := object("file", f.path)
		characteristics := el.CreateElement("objectCharacteristics")
		add(add(characteristics, "fixity/messageDigestAlgorithm", "SHA-256").Parent(), "messageDigest", f.sha256)
		add(characteristics, "size", fmt.Sprint(f.size))
		addFormats(characteristics, f.identity)
		add(el, "originalName", record.BaseName(f.path))
		relationship := add(el, "relationship/relationshipType", "structural").Parent()
		add(relationship, "relationshipSubType", "is included in")
		addIdentifier(relationship, "relatedObjectIdentifier", packageID)
	}
	var agents []string
	for _, e := range h.events {
		el := root.CreateElement("event")
		addIdentifier(el, "eventIdentifier", fmt.Sprint(cmp.Or(e.Origin, storeID), "/", e.Seq))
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
			addIdentifier(el, "linkingAgentIdentifier", e.Agent)
			agents = append(agents, e.Agent)
		}
		addIdentifier(el, "linkingObjectIdentifier", packageID)
	}
	slices.Sort(agents)
	for _, agent := range slices.Compact(agents) {
		addIdentifier(root.CreateElement("agent"), "agentIdentifier", agent)
	}
	schema.Indent(root)
	return xmlsig.File(root)
}
