// Kills ends ledseq run with SIGKILL over and over while its state changes, and checks what is left each time.
//
//	go run ./bench/kills [-random 200] [-aimed 100] LEDSEQ
package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	address    = "127.0.0.1:18750"
	longest    = 2 * time.Second // of a life; settings are written 1 s after a change
	unfinished = ".unfinished-"
)

// good is the files that play. Each gets a new comment at every save, so that it must be kept again.
var good = map[string]string{
	"rig.lua":      `fixture { layout = strip(10) }`,
	"schedule.lua": `slot { play = "show.lua" }`,
	"show.lua": `show { length = 0.2 } local glow = param { name = "glow", default = 0.5 }
layer { opacity = glow, shader = fx.solid { colour = "red" } }`,
}

// box is a program, and a folder with its shows and its state.
type box struct{ ledseq, folder string }

func main() {
	random := flag.Int("random", 200, "kills at a random moment")
	aimed := flag.Int("aimed", 100, "kills as a file of the state is made")
	flag.Parse()
	if flag.NArg() != 1 {
		flag.Usage()
		os.Exit(2)
	}
	folder, err := os.MkdirTemp("", "ledseq-kills")
	if err == nil {
		err = box{flag.Arg(0), folder}.measure(*random, *aimed)
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "%v\nsee %s\n", err, folder)
		os.Exit(1)
	}
	_ = os.RemoveAll(folder) // it is temporary
}

func (b box) measure(random, aimed int) error {
	if err := b.save(good); err != nil {
		return err
	} else if said, err := b.run("--for", "1").CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, said)
	}
	var midWrite int
	versions := map[string]bool{}
	for kill := range random + aimed {
		err := b.liveAndDie(kill >= random)
		if len(b.state(unfinished+"*")) > 0 {
			midWrite++
		}
		if err = errors.Join(err, b.checkSums(versions), b.checkRestart()); err != nil {
			return fmt.Errorf("kill %d: %w", kill+1, err)
		}
	}
	fmt.Printf("%d kills, %d of them in the middle of a write, left %d different files; all were whole, and every restart played\n",
		random+aimed, midWrite, len(versions))
	return nil
}

func (b box) run(flags ...string) *exec.Cmd {
	return exec.Command(b.ledseq, append([]string{"run", filepath.Join(b.folder, "schedule.lua"), "--state", filepath.Join(b.folder, ".state")}, flags...)...)
}

func (b box) state(pattern string) []string {
	paths, _ := filepath.Glob(filepath.Join(b.folder, ".state", "*", pattern)) // the pattern is sound
	return paths
}

func (b box) save(files map[string]string) (err error) {
	for name, text := range files {
		text += "\n-- " + strings.Repeat(fmt.Sprint(rand.Int()), 10_000) // long, so that a write takes time
		err = errors.Join(err, os.WriteFile(filepath.Join(b.folder, name), []byte(text), 0o600))
	}
	return err
}

// liveAndDie starts a player, saves its files and works its controls, and kills it.
func (b box) liveAndDie(aimed bool) error {
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		return err
	}
	defer func() { _ = watcher.Close() }() // it was only read
	life := rand.N(longest)
	if aimed {
		life, err = longest, watcher.Add(b.state("")[0])
	}
	player := b.run("--listen", address)
	if err = errors.Join(err, b.save(good)); err != nil {
		return err
	} else if err := player.Start(); err != nil {
		return err
	}
	ctx, stop := context.WithTimeout(context.Background(), life)
	defer stop()
	operated := make(chan error)
	go func() { operated <- b.operate(ctx) }()
	for skip := rand.N(3); ctx.Err() == nil; { // so that each kind of file is hit
		select {
		case <-ctx.Done():
		case event := <-watcher.Events:
			if event.Has(fsnotify.Create) && strings.HasPrefix(filepath.Base(event.Name), unfinished) {
				skip--
				if skip < 0 {
					stop()
				}
			}
		}
	}
	_, _ = player.Process.Kill(), player.Wait() // its exit code tells
	if err := <-operated; err != nil || !player.ProcessState.Exited() {
		return err
	}
	return fmt.Errorf("the player ended by itself: %v", player.ProcessState)
}

func (b box) operate(ctx context.Context) error {
	for _, command := range [][]string{{"level", fmt.Sprint(rand.Float64())}, {"set", fmt.Sprint("glow=", rand.Float64())}} {
		for ctx.Err() == nil && exec.CommandContext(ctx, b.ledseq, append([]string{"ctl", "--at", address}, command...)...).Run() != nil {
			time.Sleep(20 * time.Millisecond) // it is not listening yet
		}
	}
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(400 * time.Millisecond):
			if err := b.save(good); err != nil {
				return err
			}
		}
	}
}

// checkSums reads the state as the manual describes it, and notes each sum.
func (b box) checkSums(seen map[string]bool) error {
	for _, path := range b.state("*.json") {
		var file struct {
			SHA256 string
			Body   json.RawMessage
		}
		data, err := os.ReadFile(path)
		if err != nil || json.Unmarshal(data, &file) != nil || file.SHA256 != fmt.Sprintf("%x", sha256.Sum256(file.Body)) {
			return fmt.Errorf("%s is damaged", path)
		}
		seen[file.SHA256] = true
	}
	return nil
}

// checkRestart breaks every file, so that only the state can play.
func (b box) checkRestart() error {
	if err := b.save(map[string]string{"rig.lua": "(", "schedule.lua": "(", "show.lua": "("}); err != nil {
		return err
	}
	said, err := b.run("--for", "0.3").CombinedOutput()
	if err != nil || !bytes.Contains(said, []byte("playing show.lua: 10 pixels")) || bytes.Contains(said, []byte("the state in")) {
		return errors.Join(fmt.Errorf("the restart said:\n%s", said), err)
	}
	return nil
}
