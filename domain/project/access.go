package project

import "homeboy/ports"

// DatabasePasswordVariable is the variable that holds a project's database password.
const DatabasePasswordVariable = "db_password"

// SecretName is the name of a project's variable in the secret store.
func SecretName(projectID, variable string) string { return projectID + ":" + variable }

// Database says how to reach a project's database.
type Database struct {
	Host string `json:"host" default:"localhost"`
	Port int    `json:"port" default:"3306" min:"0" max:"65535"`
	Name string `json:"name" default:""`
	User string `json:"user" default:""`
	// Password is accepted in a spec and goes to the secret store, from where it
	// must be read: see DatabasePasswordVariable.
	Password     ports.Secret `json:"password"`
	UseSSHTunnel bool         `json:"use_ssh_tunnel" default:"true"`
	// Driver makes Homeboy speak to the database itself, and not through an extension.
	Driver string `json:"driver,omitempty" enum:"mysql"`
}

// API says how to call a project's HTTP API.
type API struct {
	Enabled bool   `json:"enabled" default:"false"`
	BaseURL string `json:"base_url" default:""`
	Auth    *Auth  `json:"auth,omitempty"`
}

// Auth says how requests are authenticated.
type Auth struct {
	// Header is a template, such as "X-Token: {{access_token}}".
	Header    string                  `json:"header"`
	Variables map[string]AuthVariable `json:"variables"`
	Login     *AuthFlow               `json:"login,omitempty"`
	Refresh   *AuthFlow               `json:"refresh,omitempty"`
}

// AuthVariable says where a placeholder's value comes from.
type AuthVariable struct {
	// Source is keychain, config or env. It is checked when used.
	Source string `json:"source"`
	Value  string `json:"value,omitempty"`
	EnvVar string `json:"env_var,omitempty"`
}

// AuthFlow is a request that obtains secrets.
type AuthFlow struct {
	Endpoint string `json:"endpoint"`
	Method   string `json:"method" default:"POST"`
	// Body holds a template for each key that is sent.
	Body map[string]string `json:"body"`
	// Store holds, for each secret, its dotted path in the reply.
	Store map[string]string `json:"store"`
}
