//go:build !unix

package doctor

import "io/fs"

func ownerOf(fs.FileInfo) (owner, bool) { return owner{}, false }
