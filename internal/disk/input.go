package disk

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/lang"
)

// ErrTooLarge is wrapped by ReadSmall's error for a file past its limit.
var ErrTooLarge = lang.Errorf("passes the limit")

// ReadSmall returns the whole of one of the user's files, which may be a pipe, up to a limit in whole MiB.
func ReadSmall(name string, limit int64) ([]byte, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, limit+1))
	if err == nil && int64(len(data)) > limit {
		return nil, lang.Errorf("%s %w of %d MiB", name, ErrTooLarge, limit>>20)
	}
	return data, err
}

// Beside returns the path that a list or a map means by a name, which starts at its own folder.
// If that is not there but is with Windows's separators or in the other normal form, it returns that.
func Beside(list, name string) string {
	join := func(name string) string {
		if filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(filepath.Dir(list), name)
	}
	slashed := strings.ReplaceAll(strings.Trim(name, `"`), `\`, "/")
	for _, spelling := range []string{name, slashed, norm.NFC.String(slashed), norm.NFD.String(slashed)} {
		if _, err := os.Lstat(join(spelling)); err == nil {
			return join(spelling)
		}
	}
	return join(name)
}

// Exists reports whether there is anything at a path.
func Exists(name string) bool {
	_, err := os.Stat(name)
	return err == nil
}

// Digest returns the SHA-256 of one of the user's files, in hex.
func Digest(name string) (string, error) {
	f, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer f.Close()
	sum := sha256.New()
	_, err = io.Copy(sum, f)
	return hex.EncodeToString(sum.Sum(nil)), err
}
