package names_test

import (
	"strings"
	"testing"

	"baberuth/core/base/work"
	"baberuth/core/input/names"
	"baberuth/internal/fixture"
)

func TestVerticesMustLineUp(t *testing.T) {
	for _, c := range []struct{ rows, cols, words string }{
		{"a,green algae,c", "a,green.algae,c", ""},
		{"1,2,10", "X1,X2,X10", ""},
		{"1,2,10", "X01,X02,X10", ""},
		{"a,007", "a, 007", ""},
		{"a,Du\u0308rer", "a,Dürer", ""},
		{"a,a,b", "a,a.1,b", ""},
		{"a,a,b", "a,a_duplicated_0,b", ""},
		{"a b,a.b", "a.b.1,a.b", ""},
		{"_a,if,Dürer", "X_a,if.,D..rer", ""},
		{"a,b,c", "V1,V2,V3", ""},
		{"a,b,c", "b,c,d", "different names"},
		{"1,2,3", "X2,X3,X4", "different names"},
		{"a,green algae,c", "c,green.algae,a", "different orders"},
		{"1,2,10", "X1,X10,X2", "different orders"},
		{"鮭,鱒", "鱒,鮭", "different orders"},
		{"a,A", "A,a", "different orders"},
		{"a,b,c", "a,b", "3 rows and 2 columns"},
	} {
		err := fixture.Failure(func(task *work.Task) {
			names.CheckVertices(task, strings.Split(c.rows, ","), strings.Split(c.cols, ","))
		})
		if (err == nil) != (c.words == "") || err != nil && !strings.Contains(err.Error(), c.words) {
			t.Errorf("%s and %s: %v", c.rows, c.cols, err)
		}
	}
}
