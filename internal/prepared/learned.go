package prepared

import (
	"fmt"

	"manyways/internal/userfile"
	"manyways/pkg/gridmap"
	"manyways/pkg/traffic"
)

// LoadDensity reads the file of a learned density, or returns nil if no file is named.
func LoadDensity(path string, walls *gridmap.Map) (*traffic.Density, error) {
	if path == "" {
		return nil, nil
	}
	file, err := userfile.Open(path)
	if err != nil {
		return nil, fmt.Errorf("density_file: %w", err)
	}
	defer file.Close()
	density, err := traffic.Read(file, walls)
	if err != nil {
		return nil, fmt.Errorf("density_file: %s: %w", path, err)
	}
	return density, nil
}
