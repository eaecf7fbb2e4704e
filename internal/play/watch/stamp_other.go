//go:build !unix

package watch

import "os"

func stat(path string) stamp {
	info, err := os.Stat(path)
	if err != nil {
		return stamp{}
	}
	return stamp{regular: info.Mode().IsRegular(), size: info.Size(), modified: info.ModTime().UnixNano()}
}
