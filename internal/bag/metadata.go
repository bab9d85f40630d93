package bag

import (
	"errors"
	"io"
	"os"
	"path"
	"strings"

	"go.yaml.in/yaml/v3"
)

const (
	metadataName    = "metadata.yaml"
	maxMetadataSize = 16 << 20
)

// listedFiles returns the names of the storage files that a metadata.yaml lists.
func listedFiles(metadataPath string) ([]string, error) {
	file, err := os.Open(metadataPath)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return parseListedFiles(io.LimitReader(file, maxMetadataSize))
}

func parseListedFiles(text io.Reader) ([]string, error) {
	var metadata struct {
		Bag struct {
			Files []string `yaml:"relative_file_paths"`
		} `yaml:"rosbag2_bagfile_information"`
	}
	if yaml.NewDecoder(text).Decode(&metadata) != nil {
		return nil, errors.New("not the YAML that rosbag2 writes")
	}
	for i, name := range metadata.Bag.Files {
		metadata.Bag.Files[i] = path.Base(strings.ReplaceAll(name, `\`, "/")) // before version 4 the folder's name came first
	}
	return metadata.Bag.Files, nil
}
