package identify

import (
	"fmt"

	"archivefs/internal/content"
)

const hwp5Signature = "HWP Document File\x00"

func examineOLE(s *source) finding {
	c := openCompound(s)
	found := byStreams(c)
	c.checkStreams()
	if c.err != nil {
		found.broken = c.err.Error()
	}
	return found
}

// byStreams goes by the top folder alone, since a document may have others embedded below.
func byStreams(c *compoundFile) finding {
	top := c.top()
	has := func(name string) bool { return top[name].name != "" }
	switch {
	case has("fileheader") && hasAt(c.start(top["fileheader"]), 0, hwp5Signature):
		return examineHWP5(c.start(top["fileheader"]))
	case has("fileheader") && c.err != nil:
		return finding{format: content.HWP5}
	case has("encryptedpackage"):
		return finding{format: encryptedOOXML, encrypted: true}
	case has("worddocument"):
		return examineWord(c.start(top["worddocument"]))
	case has("workbook"):
		return finding{format: content.XLS, mark: "97-2003", encrypted: hasFilePass(c.start(top["workbook"]))}
	case has("book"):
		return finding{format: content.XLS, mark: "5/95", encrypted: hasFilePass(c.start(top["book"]))}
	case has("powerpoint document") && has("header"):
		return finding{format: content.PPT, mark: "95"}
	case has("powerpoint document"):
		const encryptedToken = 0xf3d1c4df // [MS-PPT] 2.3.2
		return finding{format: content.PPT, mark: "97-2003", encrypted: le32(c.start(top["current user"]), 12) == encryptedToken}
	case has("__properties_version1.0"):
		return finding{format: msg}
	case has("visiodocument"):
		return finding{format: vsd}
	}
	return finding{format: ole}
}

// examineHWP5 reads the FileHeader stream. A document for distribution (배포용) has its key inside it, and opens for anyone.
func examineHWP5(header []byte) finding {
	const password, underDRM, toCertificate, certificateDRM = 1 << 1, 1 << 4, 1 << 8, 1 << 10
	number := field(header, 32, 4)
	found := finding{format: content.HWP5, encrypted: le32(header, 36)&(password|underDRM|toCertificate|certificateDRM) != 0}
	if number[3] != 0 {
		found.version = fmt.Sprintf("%d.%d.%d.%d", number[3], number[2], number[1], number[0])
	}
	return found
}

// examineWord reads the FibBase of [MS-DOC] 2.5.2.
func examineWord(fib []byte) finding {
	const lastOfWord95, encryptedFlag = 105, 1 << 8
	found := finding{format: content.DOC, encrypted: le16(fib, 10)&encryptedFlag != 0}
	switch {
	case len(fib) == 0:
	case le16(fib, 2) <= lastOfWord95:
		found.mark = "6.0/95"
	case found.encrypted:
		found.mark = "password"
	default:
		found.mark = "97-2003"
	}
	return found
}

// hasFilePass looks among a workbook's first records for the one that begins encryption: [MS-XLS] 2.4.117.
func hasFilePass(records []byte) bool {
	const filePass, headerSize = 0x2f, 4
	for at := 0; at < len(records); at += headerSize + int(le16(records, at+2)) {
		if le16(records, at) == filePass {
			return true
		}
	}
	return false
}
