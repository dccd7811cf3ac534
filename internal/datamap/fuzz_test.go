package datamap

import (
	"strings"
	"testing"
	"testing/fstest"
)

func FuzzSettings(f *testing.F) {
	f.Add(everySetting)
	f.Add("table \"fx\" {\nfile = \"a/{from}.csv\"\nwide = { headers = \"to\", cells = \"rate\" }\nkeep = { x = [1] }\nunits = { rate = \"percent\" }\n}")
	f.Add("table \"actions\" {\nfile = \"*/?.csv\"\nactions = { split = \"x\", dividend = \"y\" }\ncolumns = { id = \"y\" }\nignore = \"date\"\n}")
	f.Fuzz(func(t *testing.T, source string) {
		folder, err := Open(fstest.MapFS{
			settingsFile: {Data: []byte(source)},
			"a/B.csv":    {Data: []byte("date,x,y\n2024-01-02,1,2\n2024-01-03,2:1,\n")},
			"prices.csv": {Data: []byte("date,id,close\n2024-01-02,A,1\n")},
		})
		if err != nil {
			if !strings.HasPrefix(err.Error(), settingsFile+":") {
				t.Fatalf("the error has no place: %v", err)
			}
			return
		}
		for _, name := range folder.Names() {
			files, _ := folder.Read(name)
			for _, file := range files {
				for _, c := range file.Table.Columns {
					for i := range file.Table.Len() {
						c.Text(i)
					}
				}
			}
		}
	})
}
