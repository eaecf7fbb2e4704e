// Package browser tests the studio's page in headless Chromium, against the real binary.
// Only its tests import chromedp, which drives the browser.
// The browser is the one that LEDSEQ_CHROMIUM names, or else the first on the PATH. Without one the
// tests skip, unless CI is set.
package browser
