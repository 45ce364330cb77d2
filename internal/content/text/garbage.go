package text

import (
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Text is garbage if it passes one of these shares, in percent, of its characters other than white space.
const (
	// maxBroken is for replacement characters, controls and code points that are no characters.
	maxBroken = 5
	// maxPrivate is high because Hangul Word Processor long kept old Hangul in the private-use area.
	maxPrivate = 50
	// maxMixed is for characters of an unusual script that touch another script, as glyph numbers taken for Unicode do.
	maxMixed = 10
	// maxAccented is for Latin-1 signs and accented letters that follow another, as Korean read as Latin-1 does.
	maxAccented = 30
)

// Text with minDistinct different Hangul syllables is also garbage if less than minCommon percent of its syllables are common ones.
// Chinese or Japanese read as CP949 gives syllables at random.
const (
	minDistinct = 15
	minCommon   = 35
)

const commonSyllables = "가각간갈감갑값강같개객거건걸검것게겠격견결경계고곡곤골공과관광교구국군권귀규균그극근글금급기긴길김까" +
	"나난날남납내너네녀년노논농높누는늘능니님다단달담답당대더던데도독동되된될됨두드득든들등디따때또라락란람랑래략량러런레려력련렬령례로록론료루류률르른를름리린림립" +
	"마막만많말망매머먼메며면명모목못무문물미민및바박반받발방배백버번벌범법변별병보복본봉부북분불비" +
	"사산살삼상새색생서석선설섭성세소속손송수숙순술스습승시식신실심십아악안않알았압앙액야약양어억언업없었에여역연열염였영예오온올와완왕외요용우운울원월위유육윤율융으은을음응의이익인일임입있" +
	"자작잘장재저적전절점접정제조족존종좌주준중증지직진질집징차착찬참창채책처천철첨청체초총최추축출충취측치침" +
	"카코크타탁태택터테토통투트특파판페편평폐포표품프피필하학한할함합항해했행향허험혁현협형혜호홍화확환활황회획효후훈휴희히"

var isCommon = func() (set [lastSyllable - firstSyllable + 1]bool) {
	for _, r := range commonSyllables {
		set[r-firstSyllable] = true
	}
	return set
}()

const firstSyllable, lastSyllable = '가', '힣'

func isSyllable(r rune) bool { return r >= firstSyllable && r <= lastSyllable }

func isPrivate(r rune) bool { return unicode.Is(unicode.Co, r) }

// isBroken reports whether a character that is not white space can be no part of a text.
func isBroken(r rune) bool {
	return r == utf8.RuneError || !unicode.IsGraphic(r) && !unicode.In(r, unicode.Cf, unicode.Co)
}

// isAccented reports whether Windows-1252 has the character in its upper half, leaving out quotes and dashes.
func isAccented(r rune) bool {
	return r > 0xA0 && r <= 0xFF || r > 0xFF && r <= '™' && strings.ContainsRune("€‚ƒ„†‡ˆ‰Š‹ŒŽ˜™š›œžŸ", r)
}

// census counts the kinds of character in a text.
type census struct {
	all, broken, private, mixed, accented, syllables, common int
	// distinct has up to minDistinct of the syllables.
	distinct []rune
	// previous is the character before, and script that of the word so far, if it has one.
	previous rune
	script   *unicode.RangeTable
}

// checkLegible refuses garbage.
func checkLegible(text string) error {
	var c census
	for _, r := range text {
		c.count(r)
		c.previous = r
	}
	// This is what two replacement characters become when their UTF-8 is read as CP949.
	const misreadReplacements = "占쏙옙"
	c.broken += 3 * strings.Count(text, misreadReplacements)
	switch {
	case 100*c.broken > maxBroken*c.all:
		return errors.New("its text is garbled by control or replacement characters")
	case 100*c.private > maxPrivate*c.all:
		return errors.New("its text is mostly private-use characters")
	case 100*c.mixed > maxMixed*c.all:
		return errors.New("its text is a jumble of scripts")
	case 100*c.accented > maxAccented*c.all, len(c.distinct) >= minDistinct && 100*c.common < minCommon*c.syllables:
		return errors.New("its text is garbled by a wrong encoding")
	}
	return nil
}

func (c *census) count(r rune) {
	if unicode.IsSpace(r) {
		c.script = nil
		return
	}
	c.all++
	switch {
	case isSyllable(r):
		c.countSyllable(r)
	case isBroken(r):
		c.broken++
		return
	case isPrivate(r):
		c.private++
		return
	case isAccented(r) && isAccented(c.previous) && r != c.previous:
		c.accented++
	}
	script := scriptOf(r, c.script)
	if script != nil && c.script != nil && script != c.script {
		c.mixed++
	}
	c.script = script
}

func (c *census) countSyllable(r rune) {
	c.syllables++
	if isCommon[r-firstSyllable] {
		c.common++
	}
	if len(c.distinct) < minDistinct && !slices.Contains(c.distinct, r) {
		c.distinct = append(c.distinct, r)
	}
}

// scriptOf returns a character's script, or nil for one that all scripts use. The scripts that Korean mixes
// within a word all count as Hangul. It tries the likely script first.
func scriptOf(r rune, likely *unicode.RangeTable) *unicode.RangeTable {
	switch {
	case isSyllable(r):
		return unicode.Hangul
	case unicode.In(r, unicode.Common, unicode.Inherited):
		return nil
	case unicode.In(r, unicode.Latin, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana, unicode.Greek):
		return unicode.Hangul
	case likely != nil && unicode.Is(likely, r):
		return likely
	}
	for _, script := range unicode.Scripts {
		if unicode.Is(script, r) {
			return script
		}
	}
	return nil
}
