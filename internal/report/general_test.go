package report

import (
	"example.com/dcled/internal/render/document"
	"example.com/dcled/results"
)

// general is the report without the paper.
func general(f *results.File) *document.Document { return New(Select(f), Focus{}) }
