package record

import (
	"slices"
	"testing"
)

func TestParseDisclosure(t *testing.T) {
	for _, c := range []struct {
		spellings          []string
		disclosure, ground string
	}{
		{[]string{"공개", " 공 개 "}, "공개", ""},
		{[]string{"비공개"}, "비공개", ""},
		{[]string{"부분공개", "부분 공개"}, "부분공개", ""},
		{[]string{"비공개(5호)", "비공개 (제5호)", "비공개(5)", "비공개（５호）", "비공개[5호]", "비공개: 5호", "비공개 5호", "비공개(⑤)", "비공개(5호,5호)"}, "비공개", "5호"},
		{[]string{"비공개(제9조제1항제5호)", "비공개(9조 1항 5호)", "비공개(정보공개법 제9조 제1항 제5호)", "비공개(공공기관의 정보공개에 관한 법률 제9조제1항제5호)"}, "비공개", "5호"},
		{[]string{"부분공개(5,6호)", "부분공개(6호, 5호)", "부분공개(제5호·제6호)", "부분공개(5ㆍ6호)", "부분공개(5호 6호)", "부분공개(제9조제1항제5호 및 제6호)"}, "부분공개", "5호,6호"},
		{[]string{"비공개(1,8호)"}, "비공개", "1호,8호"},
	} {
		want := Rights{Disclosure: c.disclosure, Ground: c.ground}
		for _, text := range c.spellings {
			got, ok := ParseDisclosure(text)
			if !ok || got != want {
				t.Errorf("ParseDisclosure(%q) = %+v, %v; want %+v", text, got, ok, want)
			}
		}
	}
}

func TestParseDisclosureGuessesNothing(t *testing.T) {
	for _, text := range []string{
		"", "1", "Y", "미공개", "공개불가", "공개 안 함", "공개/비공개", "공개(5호)", "5호",
		"비공개(0호)", "비공개(9호)", "비공개(12호)", "비공개(56호)", "비공개(2015)", "비공개(5년)", "비공개(개인정보)",
		"비공개(5-7호)", "비공개(5호－7호)", "비공개(5~7호)", "비공개(5호", "비공개(5,)",
		"비공개(제9조제1항)", "비공개(제9조제2항제5호)", "비공개(제19조제1항제5호)",
	} {
		got, ok := ParseDisclosure(text)
		if ok {
			t.Errorf("ParseDisclosure(%q) = %+v, and should read nothing", text, got)
		}
	}
}

func TestGrounds(t *testing.T) {
	for _, c := range []struct {
		disclosure, ground string
		want               []int
	}{
		{"공개", "", nil},
		{"비공개", "개인정보", nil},
		{"비공개", "6", []int{6}},
		{"비공개", "６호", []int{6}},
		{"비공개(6)", "", []int{6}},
		{"비공개(5호)", "6호", []int{5, 6}},
		{"부분공개(5,6호)", "", []int{5, 6}},
		{"비공개(제9조제1항제5호)", "", []int{5}},
		{"비공개", "「정보공개법」 제9조 제1항 제6호(개인정보)", []int{6}},
		{"비공개", "제9조 제6호에 해당", []int{6}},
		{"비공개", "5호(입찰), 6호(개인정보)", []int{5, 6}},
		// To read only the 6 of these would put a review off until the thirtieth year.
		{"비공개", "6호 7호", []int{6, 7}},
		{"비공개", "제5 및 6호", []int{5, 6}},
		{"비공개", "5.6호", []int{5, 6}},
		{"비공개", "4~6호", nil},
		{"비공개", "6호, 16호", nil},
		// These numbers are not grounds.
		{"비공개", "국세기본법 제81조의13 제1항 제6호", nil},
		{"비공개", "1호(보안업무규정 제2조 제6호)", []int{1}},
		{"비공개", "별표 6", nil},
		{"비공개", "재분류 2015.3.6", nil},
	} {
		got := Rights{Disclosure: c.disclosure, Ground: c.ground}.Grounds()
		if !slices.Equal(got, c.want) {
			t.Errorf("the grounds of %q and %q are %v, want %v", c.disclosure, c.ground, got, c.want)
		}
	}
}
