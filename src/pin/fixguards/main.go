// Written by stringer-migrate, which restores this file when it pins again.
// Format version 3.

//go:build ignore

// Fixguards rewrites the guards that stringer or enumer has just written, from
// indexing a one-element array to an assertion that says what it means.
// The go:generate line after each generator's runs it:
//
//	go run main.go -after generator -to array|map file.go...
//
// The generator is named only so that "go generate -run generator" runs both lines.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"strings"
	"time"
)

var forms = map[string]string{
	"array": "\tvar _ [0]struct{} = [${2} - ${3}]struct{}{}${4}",
	"map":   "\t_ = map[bool]struct{}{${2} == ${3}: {}, false: {}}${4}",
}

const name = `[\pL_][\pL\p{Nd}_]*`

var (
	// A guard's groups are its comments and head, its variable, and its lines.
	guard = regexp.MustCompile(`(?m)^((?://.*\n)*func _[\pL\p{Nd}_]*\(\) \{\r?\n(?:\t//.*\n)*)` +
		`\tvar (` + name + `) \[1\]struct\{\}\r?\n((?:\t_ = .*\n)+)\}`)
	// A line's groups are the variable, the constant with any package, its value, and the line end.
	line = regexp.MustCompile(`\t_ = (` + name + `)\[((?:` + name + `\.)?` + name + `) ?- ?(-?\d+|\(-?\d+\))\](\r?\n)`)

	oldError = regexp.MustCompile(`(?i)\b(?:an?|the) ["'“\x60]?(?:invalid array index|(?:array )?index out of bounds)` +
		`["'”\x60]? (?:compiler? |compile-time |compilation |build )?error\b(?: here\b)?`)
	oldArray = regexp.MustCompile(`(?m)^\t.*\[1\]struct\{\}`)
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("fixguards: ")
	flag.String("after", "", "the generator that wrote the files")
	to := flag.String("to", "array", "the form to write: array or map")
	flag.Parse()
	if forms[*to] == "" || flag.NArg() == 0 {
		log.Fatal("usage: go run main.go -after generator -to array|map file.go...")
	}
	for _, file := range flag.Args() {
		if err := fix(file, forms[*to]); err != nil {
			log.Fatal(err)
		}
	}
}

func fix(file, form string) error {
	before, err := read(file)
	if err != nil {
		return err
	}
	after := guard.ReplaceAllStringFunc(before, func(text string) string { return rewrite(text, form) })
	if after == before || oldArray.MatchString(after) {
		// Any guard that is there still checks its constants, so this is no reason to stop go generate.
		log.Printf("%s: left unchanged, since it has no guard just as stringer writes it, or has another kind", file)
		return nil
	}
	return replace(file, after)
}

// rewrite returns a guard in the new form, or as it is if one of its lines is unfamiliar.
func rewrite(text, form string) string {
	parts := guard.FindStringSubmatch(text)
	head, variable, lines := parts[1], parts[2], parts[3]
	if line.ReplaceAllString(lines, "") != "" {
		return text
	}
	for _, each := range line.FindAllStringSubmatch(lines, -1) {
		if each[1] != variable || each[2] == variable {
			return text
		}
	}
	head = oldError.ReplaceAllStringFunc(head, func(phrase string) string {
		if strings.ContainsAny(phrase[:1], "AT") {
			return "A compiler error here"
		}
		return "a compiler error here"
	})
	return head + line.ReplaceAllString(lines, form) + "}"
}

// replace goes by a rename, so that a failure leaves the file whole.
func replace(file, text string) error {
	info, err := os.Stat(file)
	if err != nil {
		return err
	}
	staged := fmt.Sprintf("%s.%d.tmp", file, os.Getpid())
	defer os.Remove(staged)
	if err := write(staged, text, info.Mode()); err != nil {
		return err
	}
	// A virus scanner may hold a new file for a moment.
	for tries := 1; ; tries++ {
		if err := os.Rename(staged, file); err == nil || tries == 30 {
			return err
		}
		time.Sleep(100 * time.Millisecond)
	}
}

// read and write stand in for os.ReadFile and os.WriteFile, which Go has only since 1.16.
func read(file string) (string, error) {
	f, err := os.Open(file)
	if err != nil {
		return "", err
	}
	defer f.Close()
	var text bytes.Buffer
	_, err = text.ReadFrom(f)
	return text.String(), err
}

func write(file, text string, mode os.FileMode) error {
	f, err := os.OpenFile(file, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
	if err != nil {
		return err
	}
	if _, err := f.WriteString(text); err != nil {
		f.Close()
		return err
	}
	return f.Close()
}
