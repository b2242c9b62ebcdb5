package highs

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"github.com/vqr/vqr/solver/highs/internal/capi"
)

// ErrUnavailable is wrapped by every error that comes of having no usable HiGHS.
var ErrUnavailable = errors.New("HiGHS is not available")

const libraryVariable = "VQR_HIGHS_LIB"

// Library describes a copy of HiGHS.
type Library struct {
	Path    string
	Version string
	// Source says in words how the library was found.
	Source string
}

// Load returns the library that this package uses, loading it if need be. It
// is the file named by VQR_HIGHS_LIB if that is set; otherwise the first that
// works of the copy made by [Install] and the system's.
func Load() (Library, error) {
	library, _, err := load()
	return library, err
}

// A process holds one HiGHS, since two would share C++ symbols. A failure is
// not kept, so that a program can install HiGHS and go on.
var loaded struct {
	sync.Mutex
	library Library
	api     capi.Library
}

func load() (Library, capi.Library, error) {
	loaded.Lock()
	defer loaded.Unlock()
	var err error
	if loaded.api == nil {
		loaded.library, loaded.api, err = search()
	}
	return loaded.library, loaded.api, err
}

var errNoCgo = errors.New("this program cannot load it, since that takes a build with cgo on Linux, macOS or BSD")

func search() (Library, capi.Library, error) {
	if !capi.Supported {
		return Library{}, nil, fmt.Errorf("%w: %w", ErrUnavailable, errNoCgo)
	}
	if path := os.Getenv(libraryVariable); path != "" {
		return openNamed(path)
	}
	reason := "no library was found"
	found := false
	for _, library := range candidates() {
		if _, err := os.Stat(library.Path); err != nil {
			continue
		}
		api, err := capi.Open(library.Path)
		if err == nil {
			library.Version = api.Version().String()
			return library, api, nil
		}
		if !found {
			reason, found = fmt.Sprintf("%s: %v", library.Path, err), true
		}
	}
	return Library{}, nil, fmt.Errorf("%w: %s; run `vqr highs install`", ErrUnavailable, reason)
}

func openNamed(path string) (Library, capi.Library, error) {
	var api capi.Library
	var err error
	if !filepath.IsAbs(path) {
		err = errors.New("the path must be absolute, so that no library is loaded from the current folder")
	} else if _, err = os.Stat(path); err != nil {
		err = errors.Unwrap(err)
	} else {
		api, err = capi.Open(path)
	}
	if err != nil {
		return Library{}, nil, fmt.Errorf("%w: %s names %s: %w", ErrUnavailable, libraryVariable, path, err)
	}
	return Library{path, api.Version().String(), "named by " + libraryVariable}, api, nil
}

// candidates lists absolute paths only. Given a bare name, the loader would try
// the current folder on macOS, and on Linux for an empty entry of its path.
func candidates() []Library {
	var list []Library
	if folder, err := installFolder(); err == nil {
		list = append(list, Library{Path: filepath.Join(folder, libraryName()), Source: installedSource})
	}
	names := []string{"libhighs.so.1", "libhighs.so"}
	if runtime.GOOS == "darwin" {
		names = []string{"libhighs.1.dylib", "libhighs.dylib"}
	}
	for _, folder := range systemFolders() {
		for _, name := range names {
			if filepath.IsAbs(folder) {
				list = append(list, Library{Path: filepath.Join(folder, name), Source: "the system's"})
			}
		}
	}
	return list
}

func systemFolders() []string {
	folders := filepath.SplitList(os.Getenv("LD_LIBRARY_PATH"))
	folders = append(folders, "/usr/local/lib", "/usr/local/lib64")
	multiarch, _ := filepath.Glob("/usr/lib/*-linux-*") // the pattern is well formed
	folders = append(folders, multiarch...)
	folders = append(folders, "/usr/lib64", "/usr/lib", "/opt/homebrew/lib", "/home/linuxbrew/.linuxbrew/lib")
	for _, variable := range []string{"HOMEBREW_PREFIX", "CONDA_PREFIX"} {
		folders = append(folders, filepath.Join(os.Getenv(variable), "lib")) // relative, so skipped, if unset
	}
	return folders
}

func libraryName() string {
	if runtime.GOOS == "darwin" {
		return "libhighs.dylib"
	}
	return "libhighs.so"
}

// installFolder returns the place of HiGHS in the user's data folder.
func installFolder() (string, error) {
	data := os.Getenv("XDG_DATA_HOME")
	if !filepath.IsAbs(data) {
		home := os.Getenv("HOME")
		if !filepath.IsAbs(home) {
			return "", errors.New("there is no data folder: set HOME or XDG_DATA_HOME")
		}
		data = filepath.Join(home, ".local", "share")
		if runtime.GOOS == "darwin" {
			data = filepath.Join(home, "Library", "Application Support")
		}
	}
	return filepath.Join(data, "vqr", "highs"), nil
}
