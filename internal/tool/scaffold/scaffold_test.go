package scaffold

import (
	"encoding/json"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/tool/inspect"
	"github.com/ledseq/ledseq/script"
)

func TestTheCommentedLineWiresTheRig(t *testing.T) {
	rig, _ := starter.ReadFile("starter/rig.lua")
	files := fstest.MapFS{"rig.lua": {Data: []byte(strings.Replace(string(rig), "-- part =", "part =", 1))}}
	report := inspect.CheckRig(loader.Source{Rig: "rig.lua", Options: script.Options{Files: files}}, 60)
	if !report.OK || len(report.Outputs) != 1 || len(report.Warnings) > 0 {
		t.Errorf("got %+v", report)
	}
}

func TestSettingsAreJSON(t *testing.T) {
	if settings, _ := starter.ReadFile("starter/.luarc.json"); !json.Valid(settings) {
		t.Errorf("got %s", settings)
	}
}
