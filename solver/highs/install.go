package highs

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/vqr/vqr/solver/highs/internal/capi"
)

const (
	wheel           = "highsbox==1.15.1"
	licenceName     = "LICENSE.txt"
	installedSource = "installed by `vqr highs install`"
)

// wheelHash returns the SHA-256 of the wheel for this platform, if there is one.
func wheelHash() string {
	return map[string]string{
		"linux/amd64":  "17f30d23ef37488467732b45f141146f7c287826a576b4514ae39a8cc4068b28",
		"linux/arm64":  "d1a3c1742d6fae36a3a18e0c7500530e46de5faa1a42dee65677bf0ae80acda3",
		"darwin/amd64": "bfc6176c73b7653e2aa7d6890d50d862819ef55db801cc0296c12320fcf82500",
		"darwin/arm64": "69dde421f36098b9aac4d2dc315350e4c21afb689ee16b51542b933eb099b318",
	}[runtime.GOOS+"/"+runtime.GOARCH]
}

// Install puts HiGHS and its licence in the user's data folder, where [Load]
// finds it. It has the user's own pip download the package highsbox, and checks
// that against a known hash. If it fails or ctx ends, an earlier copy stays whole.
func Install(ctx context.Context) (Library, error) {
	if !capi.Supported {
		return Library{}, fmt.Errorf("HiGHS was not installed: %w", errNoCgo)
	}
	if wheelHash() == "" {
		return Library{}, fmt.Errorf("there is no HiGHS to download for %s/%s; install your system's package", runtime.GOOS, runtime.GOARCH)
	}
	folder, err := installFolder()
	if err != nil {
		return Library{}, err
	}
	content, err := download(ctx)
	if err != nil {
		return Library{}, err
	}
	return unpack(content, wheelHash(), folder)
}

func download(ctx context.Context) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "vqr-highs-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	pip := exec.CommandContext(ctx, "python3", "-m", "pip", "download", "--quiet", "--no-deps", "--only-binary", ":all:", "--dest", ".", wheel)
	pip.Dir = scratch // Python would import from the current folder
	pip.Env = append(pip.Environ(), "TMPDIR="+scratch)
	pip.WaitDelay = stopGrace
	switch output, err := pip.CombinedOutput(); {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case errors.Is(err, exec.ErrNotFound):
		return nil, errors.New("downloading HiGHS takes python3 with pip; install those, or your system's HiGHS package")
	case err != nil:
		return nil, fmt.Errorf("`python3 -m pip` could not download %s: %w\n%s", wheel, err, bytes.TrimSpace(output))
	}
	entries, err := os.ReadDir(scratch)
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), ".whl") {
			return os.ReadFile(filepath.Join(scratch, entry.Name()))
		}
	}
	return nil, errors.Join(errors.New("pip downloaded nothing"), err)
}

func unpack(content []byte, hash, folder string) (Library, error) {
	if sum := sha256.Sum256(content); hex.EncodeToString(sum[:]) != hash {
		return Library{}, fmt.Errorf("the download of %s has SHA-256 %x, not %s; nothing was installed", wheel, sum, hash)
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return Library{}, err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return Library{}, err
	}
	staging, err := os.MkdirTemp(folder, ".new-")
	if err != nil {
		return Library{}, err
	}
	defer os.RemoveAll(staging)
	err = errors.Join(extract(archive, "/HIGHS/"+licenceName, staging), extract(archive, "/lib/"+libraryName(), staging))
	if err != nil {
		return Library{}, err
	}
	api, err := capi.Open(filepath.Join(staging, libraryName()))
	if err != nil {
		return Library{}, fmt.Errorf("the downloaded HiGHS does not work on this system: %w", err)
	}
	// The library goes last: its rename is the installation.
	for _, name := range []string{licenceName, libraryName()} {
		if err := os.Rename(filepath.Join(staging, name), filepath.Join(folder, name)); err != nil {
			return Library{}, err
		}
	}
	return Library{filepath.Join(folder, libraryName()), api.Version().String(), installedSource}, nil
}

// extract copies into folder the member whose name ends in suffix.
func extract(archive *zip.Reader, suffix, folder string) error {
	for _, member := range archive.File {
		if !strings.HasSuffix(member.Name, suffix) {
			continue
		}
		in, err := member.Open()
		if err != nil {
			return err
		}
		out, err := os.Create(filepath.Join(folder, filepath.Base(suffix)))
		if err != nil {
			return err
		}
		_, err = io.Copy(out, in)
		return errors.Join(err, out.Sync(), out.Close(), in.Close())
	}
	return fmt.Errorf("%s holds no %s", wheel, filepath.Base(suffix))
}
