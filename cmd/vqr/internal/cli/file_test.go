//go:build unix

package cli

import (
	"compress/gzip"
	"errors"
	"io"
	"os"
	"strings"
	"syscall"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// inFolder returns an environment in an empty folder that holds the file "old".
func inFolder(t *testing.T) *Env {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("old", []byte("old"), 0o640); err != nil {
		t.Fatal(err)
	}
	return NewEnv("vqr", os.Stdout, os.Stderr)
}

func writeNew(w io.Writer) error {
	_, err := io.WriteString(w, "new")
	return err
}

func expectFolder(t *testing.T, old string, entries int) {
	t.Helper()
	if got, list := string(must(os.ReadFile("old"))), must(os.ReadDir(".")); got != old || len(list) != entries {
		t.Errorf("the file holds %q, among %v", got, list)
	}
}

func TestFailureLeavesTheOldFile(t *testing.T) {
	for name, fail := range map[string]func(*Env) error{
		"an error":                          func(*Env) error { return errors.New("no luck") },
		"Ctrl-C":                            func(e *Env) error { e.limits.cancel(errInterrupted); return nil },
		"the file turns out to be an input": func(e *Env) error { return e.Protect("./old") },
	} {
		t.Run(name, func(t *testing.T) {
			e := inFolder(t)
			err := e.WriteFile("old", func(w io.Writer) error {
				must(w.Write(make([]byte, 1<<20)))
				return fail(e)
			})
			if e.outputs.discardAll(); err == nil {
				t.Error("there was no error")
			}
			expectFolder(t, "old", 1)
		})
	}
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	e := inFolder(t)
	err := errors.Join(os.Symlink("old", "link"), os.Symlink("future", "dangling"), e.WriteFile("link", writeNew), e.WriteFile("dangling", writeNew))
	if err != nil {
		t.Fatal(err)
	}
	expectFolder(t, "new", 4)
	if must(os.Readlink("link")) != "old" || must(os.Stat("old")).Mode() != 0o640 || string(must(os.ReadFile("future"))) != "new" {
		t.Error("a link or the permissions were lost")
	}
}

func TestPipeIsWrittenInPlace(t *testing.T) {
	e := inFolder(t)
	if err := errors.Join(syscall.Mkfifo("pipe.gz", 0o600), e.PlanOutput("-o", "pipe.gz")); err != nil {
		t.Fatal(err)
	}
	received := make(chan []byte)
	go func() { received <- must(io.ReadAll(must(gzip.NewReader(must(os.Open("pipe.gz")))))) }()
	if err := e.WriteFile("pipe.gz", writeNew); err != nil || string(<-received) != "new" {
		t.Errorf("the pipe did not get the text: %v", err)
	}
}

func TestPlanOutput(t *testing.T) {
	e := inFolder(t)
	err := errors.Join(os.Symlink("old", "soft"), os.Link("old", "hard"), os.Mkdir("folder", 0o755), e.Protect("old"), e.PlanOutput("-w", "fresh"))
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		"folder/../old":   "-o would overwrite the input old",
		"soft":            "-o would overwrite the input old",
		"hard":            "-o would overwrite the input old",
		"folder/../fresh": "-w and -o both name",
		"nowhere/x":       "cannot write nowhere/x: its folder does not exist",
		"folder":          "cannot write folder: is a directory",
	} {
		if err := e.PlanOutput("-o", path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", path, err, want)
		}
	}
	expectFolder(t, "old", 4)
}
