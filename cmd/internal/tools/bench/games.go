package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// gamesFolder holds safety games of the synthesis competition. Each row of its
// index.tsv has a file, its family, its latches, yes or no, the competition's best
// time, and the seconds that AbsSynthe takes or "over" a limit.
const gamesFolder = "games"

// games solves each game and writes its solution. AbsSynthe is not run: its times are the index's.
func (s *suite) games() error {
	index, err := os.ReadFile(filepath.Join(s.shared, gamesFolder, "index.tsv"))
	if err != nil {
		return err
	}
	heading("Game", "Latches", "Answer", "bcnc", "AbsSynthe, as recorded", "AbsSynthe / bcnc")
	rows := sampled(strings.Split(strings.TrimSpace(string(index)), "\n")[1:], s.sample)
	var ours, theirs int
	var mean geometricMean
	for _, line := range rows {
		cells := strings.Split(line, "\t")
		if len(cells) != 6 {
			return fmt.Errorf("index.tsv: want six cells in %q", line)
		}
		name, latches, realizable := cells[0], cells[2], cells[3]
		figure, over := strings.CutPrefix(cells[5], "over ")
		seconds, err := strconv.ParseFloat(figure, 64)
		if err != nil {
			return fmt.Errorf("index.tsv: %w", err)
		}
		peer := timing{time: time.Duration(seconds * float64(time.Second)), stopped: over}

		solve := words("decouple", filepath.Join(s.shared, gamesFolder, name), "--json", "-o", s.path("solution.aag"))
		result := s.once(command(s.bcnc, solve).expecting(verdict(realizable == "yes")))
		if result.answered() {
			ours++
		}
		if peer.answered() {
			theirs++
		}
		if result.answered() && peer.answered() {
			mean.add(seconds, result.time.Seconds())
		}
		row(strings.TrimSuffix(name, ".aag"), latches, realizable, result.String(), peer.String(), peer.over(result))
	}
	heading("Games", "bcnc decides", "AbsSynthe decides", "Both decide", "AbsSynthe / bcnc on those, in geometric mean")
	row(count(len(rows)), count(ours), count(theirs), count(mean.count), mean.String())
	return nil
}
