package ctl

import "testing"

func TestATokenInAURL(t *testing.T) {
	for _, query := range []string{"a+b/c=", "a%2Bb%2Fc%3D"} {
		if got, err := New("http://localhost:1/?token="+query, ""); got != (Client{"http://localhost:1", "a+b/c="}) {
			t.Errorf("%s: %v, %v", query, got, err)
		}
	}
}
