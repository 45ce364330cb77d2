package record

import "testing"

func TestRestricts(t *testing.T) {
	for _, c := range []struct {
		rights Rights
		want   bool
	}{
		{Rights{}, false},
		{Rights{Disclosure: "공개", Security: "일반", ViewingScope: "전체 열람"}, false},
		{Rights{Ground: "5호"}, false},
		{Rights{Disclosure: "비공개"}, true},
		{Rights{Disclosure: "부분공개(5,6호)"}, true},
		{Rights{Disclosure: "공개 예정"}, true},
		{Rights{Disclosure: "1"}, true},
		{Rights{Disclosure: "공개", RestrictedPart: "붙임 2"}, true},
		{Rights{RestrictedPart: "붙임 2"}, true},
		{Rights{Security: "대외비"}, true},
		{Rights{Security: "Ⅲ급 비밀"}, true},
		{Rights{ViewingScope: "목록열람"}, true},
		{Rights{ViewingScope: "열람불가"}, true},
		{Rights{ViewingScope: "부서"}, true},
	} {
		got := c.rights.Restricts()
		if got != c.want {
			t.Errorf("Restricts of %+v = %v", c.rights, got)
		}
	}
}
