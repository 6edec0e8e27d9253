package document

import (
	"strings"
	"testing"

	"example.com/dcled/internal/render/table"
)

func TestOddNamesGivePlainFilesAndLabels(t *testing.T) {
	tab := table.Table{Columns: table.Named("Eval")}
	tab.Add(table.Entry{Text: "~1 s", Note: "±5%"})
	files := (&Document{}).LaTeX("all.tex", []Fragment{{"by-../A_%}中", tab}, {"by a", tab}})
	for i, id := range []string{"by-a", "by-a-2"} {
		if f := files[i]; f.Name != "latex/"+id+".tex" || !strings.Contains(files[2].Content, `\input{`+f.Name+"}") {
			t.Errorf("%s has the wrong name, or is not included", f.Name)
		}
		for _, want := range []string{`\label{tab:` + id + "}", "marks an estimate", "gives the range"} {
			if !strings.Contains(files[i].Content, want) {
				t.Errorf("%s lacks %s", id, want)
			}
		}
	}
}
