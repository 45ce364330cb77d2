package schema_test

import (
	"testing"

	"archivefs/internal/format/schema"
)

func TestTimeZones(t *testing.T) {
	element := &schema.Element{Type: schema.DateTime}
	for ending, valid := range map[string]bool{
		"": true, "Z": true, "+09:00": true, "-00:00": true, "+13:59": true, "+14:00": true, ".5-14:00": true,
		"+99:99": false, "+14:01": false, "-15:00": false, "+09:60": false, ".5+24:00": false,
	} {
		value := "2012-03-05T10:00:00" + ending
		problem := element.CheckValue(value).String()
		if (problem == "") != valid {
			t.Errorf("%s gives %q", value, problem)
		}
	}
}
