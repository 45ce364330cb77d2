package neo

import (
	"fmt"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

const versRoot = "VERSEncapsulatedObject"

// isVERS goes by the prefix, which VERS's DTD fixes. Unlike the root's name and the namespace, it is signed.
func isVERS(el *etree.Element) bool { return el.Space == "vers" }

// isVersion1 reports whether a signed object is of VERS 1.2, which has no lock and no ids. The Version element is not signed.
func isVersion1(object *etree.Element) bool {
	if !isVERS(object) || xmlscan.Attr(object, "VEOVersion") != "" {
		return false
	}
	for el := range xmlscan.Walk(object) {
		if el.Tag == "ModifiedVEO" || el.Tag == "LockSignatureBlock" || xmlscan.Attr(el, "id") != "" {
			return false
		}
	}
	return true
}

// isText reports whether a payload element holds text, not Base64. White space in VERS is not signed, so it decides nothing.
func isText(data *etree.Element) bool {
	if !isVERS(data) || linkOf(data) != "" || wrapped(data) != nil {
		return false
	}
	said := func(paths ...string) string {
		return strings.ToLower(xmlscan.StripSpace(strings.Join(xmlscan.Values(data.Parent(), paths...), "")))
	}
	keywords := said("EncodingMetadata/FileRendering/RenderingKeywords")
	if keywords != "" {
		return !strings.Contains(keywords, "b64") && !strings.Contains(keywords, "base64")
	}
	// Version 1.2 may have no keywords.
	prose := said("EncodingMetadata/FileEncoding", "EncodingMetadata/FileRendering/RenderingText")
	return !strings.Contains(strings.ReplaceAll(prose, "-", ""), "base64")
}

// Misread implements format.Corrector. Release 0.1.0 took all data for Base64.
func (Format) Misread(metadata *etree.Element) bool {
	for el := range xmlscan.Walk(metadata) {
		if el.Tag == "DocumentData" && isText(el) {
			return true
		}
	}
	return false
}

// wrapped returns the whole VEO that a DocumentData holds, or nil.
func wrapped(data *etree.Element) *etree.Element { return xmlscan.First(data, versRoot) }

// wrappedIn returns the VEOs that stand as a record's documents.
func wrappedIn(content *etree.Element) []*etree.Element {
	return xmlscan.All(content, "Document/Encoding/DocumentData/"+versRoot)
}

// onionIn returns the earlier revision that a record wraps, or nil. A record that wraps several is a revision of none.
func onionIn(content *etree.Element) *etree.Element {
	inner := wrappedIn(content)
	if len(inner) != 1 {
		return nil
	}
	return inner[0]
}

// addPositions names the data that has no id as a later revision's links do. Those mean the innermost layer that has such a place.
func (l *links) addPositions(layers []*layer) {
	for _, layer := range layers {
		for d, document := range xmlscan.All(layer.content, "Document") {
			for e, encoding := range xmlscan.All(document, "Encoding") {
				data := xmlscan.First(encoding, "DocumentData")
				_, isPayload := l.doc.Payloads[data]
				if !isPayload || !isVERS(data) || linkOf(data) != "" || xmlscan.Attr(data, "id") != "" {
					continue
				}
				position := fmt.Sprintf("Revision-1-Document-%d-Encoding-%d", d+1, e+1)
				l.addIfFree(position, data)
				l.addIfFree(position+"-DocumentData", data)
			}
		}
	}
}

func (l *links) addIfFree(id string, data *etree.Element) {
	taken := slices.ContainsFunc(l.byID[id], func(el *etree.Element) bool { return linkOf(el) == "" })
	if !taken {
		l.byID[id] = append(l.byID[id], data)
	}
}

// reportNoLock says that the outermost layer has none. Only the lock tells a whole package from an earlier revision cut out of one (5.4.3).
func (r *reader) reportNoLock(l *layer) {
	where := l.where("LockSignatureBlock")
	if isVersion1(l.object) {
		r.report.Warnf(record.Unsigned, where, "VERS 1.2 has none, so nothing shows that this is the latest revision")
		return
	}
	r.report.Errorf(record.Unsigned, where, "there is none, so a later revision may have been stripped off")
}

// hasEarlyVERS reports whether a layer is of version 1.2, or wraps a VEO as that does.
func hasEarlyVERS(l *layer) bool { return isVersion1(l.object) || wrappedIn(l.content) != nil }
