package market

// Helpers for the tests that run an index, which must stand outside this package.
var (
	Folder     = folder
	WithRecipe = withRecipe
)
