package aip

import (
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/format/rights"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// rightsOf returns every restriction that the XML area states, outside the signature, which does not cover itself.
func rightsOf(root *etree.Element) record.Rights {
	extensions := xmlscan.First(root, "PackageMetaData/Extensions")
	levels := xmlscan.Values(root, "ElectronicDocument/DocumentMetadata/RightsInfo/Security/SecurityLevel")
	for i, code := range levels {
		levels[i] = securityLevel(code)
	}
	expected := record.Rights{
		Disclosure:   xmlscan.Joined(extensions, "Disclosure"),
		Security:     strings.Join(levels, ","),
		ViewingScope: xmlscan.Joined(extensions, "ViewingScope"),
	}
	metadata := rights.Metadata{Root: root, Omit: xmlscan.All(root, signaturePath), SecurityLevel: securityLevel}
	return metadata.Tighten(expected)
}

// securityLevel returns the meaning of a code of field 35, or else the code.
func securityLevel(code string) string {
	n, _ := strconv.Atoi(code)
	if n < 1 || n > len(securityLevels) {
		return code
	}
	return securityLevels[n-1]
}
