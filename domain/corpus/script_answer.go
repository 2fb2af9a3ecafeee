package corpus

import (
	"cmp"
	"hash/fnv"
	"maps"
	"slices"

	"homeboy/ports"
)

// scriptAnswer is what a fingerprint script prints.
type scriptAnswer struct {
	Methods          []string                    `json:"methods"`
	PublicAPI        []string                    `json:"public_api"`
	Visibility       map[string]ports.Visibility `json:"visibility"`
	TypeName         string                      `json:"type_name"`
	TypeNames        []string                    `json:"type_names"`
	Extends          string                      `json:"extends"`
	Implements       []string                    `json:"implements"`
	Namespace        string                      `json:"namespace"`
	Imports          []string                    `json:"imports"`
	Properties       []string                    `json:"properties"`
	InternalCalls    []string                    `json:"internal_calls"`
	Registrations    []string                    `json:"registrations"`
	HookCallbacks    []string                    `json:"hook_callbacks"`
	Hooks            []scriptHook                `json:"hooks"`
	MethodHashes     map[string]string           `json:"method_hashes"`
	StructuralHashes map[string]string           `json:"structural_hashes"`
	UnusedParameters []scriptParameter           `json:"unused_parameters"`
	DeadCodeMarkers  []scriptMarker              `json:"dead_code_markers"`
}

type scriptHook struct {
	Type string `json:"type"`
	Name string `json:"name"`
}

type scriptParameter struct {
	Function string `json:"function"`
	Param    string `json:"param"`
}

type scriptMarker struct {
	Item string `json:"item"`
	Line int    `json:"line"`
	Type string `json:"marker_type"`
}

func (a *scriptAnswer) fingerprint() ports.Fingerprint {
	calls := distinct(a.InternalCalls)
	fingerprint := ports.Fingerprint{
		Namespace: a.Namespace, Types: a.types(), Functions: a.functions(),
		Calls: calls, References: calls, HookCallbacks: distinct(a.HookCallbacks),
	}
	for _, name := range a.Methods {
		fingerprint.Items = append(fingerprint.Items, ports.Item{Name: name, Kind: ports.ItemFunction, Visibility: a.visibility(name)})
	}
	for _, imported := range a.Imports {
		fingerprint.Imports = append(fingerprint.Imports, ports.Import{Path: imported})
	}
	for _, name := range a.Registrations {
		fingerprint.Registrations = append(fingerprint.Registrations, ports.Registration{Name: name})
	}
	for _, hook := range a.Hooks {
		fingerprint.Hooks = append(fingerprint.Hooks, ports.Hook{Type: hook.Type, Name: hook.Name})
	}
	for _, marker := range a.DeadCodeMarkers {
		fingerprint.DeadCodeMarkers = append(fingerprint.DeadCodeMarkers, ports.DeadCodeMarker(marker))
	}
	return fingerprint
}

func (a *scriptAnswer) visibility(name string) ports.Visibility {
	return cmp.Or(a.Visibility[name], ports.Public)
}

// types gives the file's traits to its first type, which is nameless if the script names none.
func (a *scriptAnswer) types() (types []ports.TypeDeclaration) {
	for _, name := range slices.Concat([]string{a.TypeName}, a.TypeNames) {
		if name != "" && !slices.ContainsFunc(types, func(known ports.TypeDeclaration) bool { return known.Name == name }) {
			types = append(types, ports.TypeDeclaration{Name: name, Kind: ports.ItemClass, Visibility: ports.Public})
		}
	}
	if len(types) == 0 {
		if a.Extends == "" && len(a.Implements) == 0 {
			return nil
		}
		types = append(types, ports.TypeDeclaration{Kind: ports.ItemImpl})
	}
	types[0].Extends, types[0].Implements, types[0].Properties = a.Extends, a.Implements, a.Properties
	return types
}

func (a *scriptAnswer) functions() (functions []ports.Function) {
	names := slices.Concat(a.Methods, a.PublicAPI, slices.Sorted(maps.Keys(a.MethodHashes)), slices.Sorted(maps.Keys(a.StructuralHashes)))
	unused := map[string][]string{}
	for _, parameter := range a.UnusedParameters {
		names = append(names, parameter.Function)
		unused[parameter.Function] = append(unused[parameter.Function], parameter.Param)
	}
	seen := map[string]bool{}
	for _, name := range names {
		if seen[name] {
			continue
		}
		seen[name] = true
		functions = append(functions, ports.Function{
			Name: name, Visibility: a.visibility(name), Exported: slices.Contains(a.PublicAPI, name), UnusedParameters: unused[name],
			Hash: opaqueHash(a.MethodHashes[name]), StructuralHash: opaqueHash(a.StructuralHashes[name]),
		})
	}
	return functions
}

func opaqueHash(text string) uint64 {
	if text == "" {
		return 0
	}
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(text)) // A hash cannot fail.
	return hash.Sum64()
}
