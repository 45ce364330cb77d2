package analysis

import (
	"context"
	"os"
	"path"
	"path/filepath"
	"strings"

	"archivefs/internal/content"
	"archivefs/internal/content/examine"
	"archivefs/internal/disk"
	"archivefs/internal/record"
)

// TextFolder is the name of the folder that has the documents' text.
const TextFolder = "text"

// TextNames returns the name of the text file for the document at each path. Where two would be the same, the second is numbered.
func TextNames(paths []string) []string {
	var names record.Titles
	for _, p := range paths {
		_, name, _ := strings.Cut(p, "/")
		names.Add(name)
	}
	files := make([]string, len(paths))
	for i, name := range names.List {
		files[i] = name + ".txt"
	}
	return files
}

// WriteTexts writes, into a new folder in dir, the text of the documents among some files there. It needs no store.
func WriteTexts(ctx context.Context, dir string, files []string, report func(content.Document)) error {
	var paths []string
	for _, file := range files {
		folder, _, nested := strings.Cut(file, "/")
		if nested && isOfDocuments(record.Folder(folder)) {
			paths = append(paths, file)
		}
	}
	if err := os.Mkdir(filepath.Join(dir, TextFolder), 0o777); err != nil {
		return err
	}
	var examiner examine.Examiner
	defer examiner.Close()
	for i, name := range TextNames(paths) {
		d, body, err := examineFile(ctx, &examiner, dir, paths[i])
		if err == nil && d.Text == content.Extracted {
			err = disk.WriteOutput(filepath.Join(dir, TextFolder, name), false, disk.Bytes([]byte(body)))
		}
		if err != nil {
			return err
		}
		report(d)
	}
	return nil
}

func isOfDocuments(folder record.Folder) bool {
	return folder == record.Originals || folder == record.Preservation || folder == record.Access
}

func examineFile(ctx context.Context, examiner *examine.Examiner, dir, name string) (content.Document, string, error) {
	file, err := os.Open(filepath.Join(dir, filepath.FromSlash(name)))
	if err != nil {
		return content.Document{}, "", err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return content.Document{}, "", err
	}
	result, err := examiner.Examine(ctx, path.Base(name), file, info.Size())
	d := content.Document{Path: name, Size: info.Size(), Identity: result.Identity, Text: result.Text.State, Detail: result.Text.Detail}
	return d, result.Text.Body, err
}
