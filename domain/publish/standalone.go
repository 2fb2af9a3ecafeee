package publish

import "homeboy/ports"

// Formula describes a Homebrew formula that is written outside a release.
type Formula struct {
	Name, Version, Description, Homepage, License string
	// DownloadURL holds {name} in place of an archive's name.
	DownloadURL string
	// Archives are absolute paths. Those that Homebrew cannot use are left out.
	Archives []string
	Programs []string
	// Steps are lines of Ruby that follow the installation of the programs.
	Steps []string
}

// Text returns the formula, with the checksum of each archive.
func (f Formula) Text(files ports.FileReader) ([]byte, error) {
	var usable []artifact
	for _, path := range f.Archives {
		if candidate := (artifact{Path: path}); isForHomebrew(candidate) {
			usable = append(usable, candidate)
		}
	}
	archives, err := openAssets(files, "", usable)
	defer archives.close()
	if err != nil {
		return nil, err
	}
	sources, err := sourceBlocks(archives, f.DownloadURL)
	options := homebrewOptions{Description: f.Description, Homepage: f.Homepage, License: f.License, Programs: f.Programs}
	return formulaText(f.Name, f.Version, sources, options, f.Steps...), err
}
