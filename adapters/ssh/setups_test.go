//go:build unix

package ssh_test

// setup is an ssh_config for the alias "box", with ; between its lines. They come before
// those that reach the main server with a good key. {NAME} is filled in by world.
type setup struct {
	name, config string
	// known replaces the user's known_hosts, and agent names the agent to use.
	known, agent string
	// in is what ssh does, so that a mistake in a set-up cannot pass for agreement.
	in bool
	// viaSSH means that the default choice is the user's ssh.
	viaSSH bool
}

func routeSetups() []setup {
	return []setup{
		{name: "plain", in: true},
		{name: "Debian's stock", config: "SendEnv LANG LC_*;HashKnownHosts yes;GSSAPIAuthentication yes", in: true},
		{name: "defaults spelt out", config: "CheckHostIP no;RequiredRSASize 1024;Compression no;Tunnel no", in: true},
		{name: "options of another host", config: "Host other;SetEnv LABEL=other;BindAddress 127.0.0.3", in: true},
		{name: "another server", config: "Port {second}", in: true},
		{name: "Match", config: "Match originalhost box;Port {second}", in: true},
		{name: "Match exec that fails", config: "Match exec false;Port {second}", in: true},
		{name: "another user", config: "Port {nobody};User {unprivileged}", in: true},
		{name: "no such user", config: "User no-such-user"},
		{name: "ProxyJump", config: "Host box;Port {second};ProxyJump gate", in: true},
		{name: "ProxyJump twice", config: "Host box;Port {second};ProxyJump gate,gate", in: true},
		{name: "an option of the jump host", config: "Host box;ProxyJump gate;Host gate;RevokedHostKeys {main.pub}"},
		{name: "ProxyCommand", config: "Host box;Port {second};ProxyCommand ssh -F {config} -W %h:%p gate", in: true},
		{name: "a failing ProxyCommand", config: "ProxyCommand false"},
		{name: "ProxyUseFdpass with no descriptor", config: "ProxyCommand false;ProxyUseFdpass yes"},
		{name: "AddressFamily", config: "AddressFamily inet6"},
		{name: "BindAddress", config: "BindAddress 127.0.0.1", in: true, viaSSH: true},
		{name: "BindInterface that is missing", config: "BindInterface no-such-device"},
		{name: "SetEnv", config: `SetEnv LABEL="two words"`, in: true, viaSSH: true},
		{name: "SendEnv", config: "SendEnv LAB*", in: true, viaSSH: true},
		{name: "Compression", config: "Compression yes", in: true, viaSSH: true},
		{name: "RekeyLimit", config: "RekeyLimit 1K", in: true, viaSSH: true},
		{name: "a ControlMaster that is not live", config: "ControlPath {dir}/none-%p", in: true},
		{name: "a live ControlMaster and no key", config: "ControlPath {dir}/live-%p;PubkeyAuthentication no", in: true, viaSSH: true},
		{name: "a live ControlMaster of another server", config: "ControlPath {dir}/live-%p;Port {second}", in: true},
		{name: "LogLevel QUIET", config: "LogLevel QUIET;Compression yes", in: true, viaSSH: true},
		{name: "RequestTTY and a LocalCommand", config: "RequestTTY force;PermitLocalCommand yes;LocalCommand true;IPQoS none", in: true, viaSSH: true},
		{name: "an unknown option", config: "NoSuchOption yes"},
		{name: "an ignored option", config: "IgnoreUnknown NoSuchOption;NoSuchOption yes", in: true},
	}
}

func trustSetups() []setup {
	return []setup{
		{name: "an unknown host", known: "#"},
		{name: "an unknown host, strictly", known: "#", config: "StrictHostKeyChecking yes"},
		{name: "accept-new", known: "#", config: "StrictHostKeyChecking accept-new", in: true},
		{name: "a changed key", known: "* {stranger}"},
		{name: "a changed key and accept-new", known: "* {stranger}", config: "StrictHostKeyChecking accept-new"},
		{name: "a revoked key", known: "* {main};@revoked * {main}"},
		{name: "HostKeyAlias", known: "shop {main}", config: "HostKeyAlias shop", in: true},
		{name: "another HostKeyAlias", known: "shop {main}", config: "HostKeyAlias blog"},
		{name: "RevokedHostKeys", config: "RevokedHostKeys {main.pub}"},
		{name: "RevokedHostKeys of others", config: "RevokedHostKeys {dir}/stranger.pub", in: true, viaSSH: true},
		{name: "RevokedHostKeys that is missing", config: "RevokedHostKeys {dir}/missing"},
		{name: "KnownHostsCommand vouches", known: "#", config: "KnownHostsCommand /bin/echo * {main}", in: true, viaSSH: true},
		{name: "KnownHostsCommand revokes", config: "KnownHostsCommand /bin/echo @revoked * {main}"},
		{name: "KnownHostsCommand fails", config: "KnownHostsCommand /bin/false"},
		{name: "CheckHostIP", config: "HostName localhost;AddressFamily inet;CheckHostIP yes", in: true, viaSSH: true},
		{name: "NoHostAuthenticationForLocalhost", known: "#", config: "NoHostAuthenticationForLocalhost yes", in: true, viaSSH: true},
		{name: "a small RSA host key", known: "* {rsa}", config: "Port {odd};HostKeyAlgorithms rsa-sha2-512", in: true},
		{name: "RequiredRSASize", known: "* {rsa}", config: "Port {odd};HostKeyAlgorithms rsa-sha2-512;RequiredRSASize 2048"},
		{name: "a host certificate", known: "@cert-authority * {stranger}", config: "Port {second}", in: true},
		{name: "CASignatureAlgorithms", known: "@cert-authority * {stranger}", config: "Port {second};CASignatureAlgorithms rsa-sha2-512"},
		{name: "a SHA-1 certificate", known: "@cert-authority * {rsa}", config: "Port {odd}"},
		{name: "a SHA-1 certificate, allowed", known: "@cert-authority * {rsa}", config: "Port {odd};CASignatureAlgorithms +ssh-rsa", in: true, viaSSH: true},
	}
}

func loginSetups() []setup {
	return []setup{
		{name: "a wrong key", config: "IdentityFile {dir}/stranger"},
		{name: "a wrong key, then the right one", config: "IdentityFile {dir}/stranger;IdentityFile {dir}/id", in: true},
		{name: "a missing key", config: "IdentityFile {dir}/missing"},
		{name: "an RSA key", config: "IdentityFile {dir}/rsa", in: true},
		{name: "an RSA key that is too small", config: "IdentityFile {dir}/rsa;RequiredRSASize 2048"},
		{name: "PubkeyAcceptedAlgorithms", config: "PubkeyAcceptedAlgorithms rsa-sha2-512"},
		{name: "PubkeyAuthentication no", config: "PubkeyAuthentication no"},
		{name: "PubkeyAuthentication unbound", config: "PubkeyAuthentication unbound", in: true, viaSSH: true},
		{name: "only passwords preferred", config: "PreferredAuthentications password"},
		{name: "GSSAPI preferred", config: "GSSAPIAuthentication yes;PreferredAuthentications gssapi-with-mic,publickey", in: true, viaSSH: true},
		{name: "PKCS11Provider", config: "PKCS11Provider {dir}/missing.so", in: true, viaSSH: true},
		{name: "a key under AES-GCM", config: "IdentityFile {dir}/aes256-gcm@openssh.com", in: true, viaSSH: true},
		{name: "a key under ChaCha20", config: "IdentityFile {dir}/chacha20-poly1305@openssh.com", in: true, viaSSH: true},
		{name: "a key under AES-CTR", config: "IdentityFile {dir}/aes256-ctr", in: true},
		{name: "the agent", config: "IdentityFile {dir}/missing", agent: "agent", in: true},
		{name: "the agent and IdentitiesOnly", config: "IdentityFile {dir}/stranger;IdentitiesOnly yes", agent: "agent"},
		{name: "IdentityAgent none", config: "IdentityFile {dir}/missing;IdentityAgent none", agent: "agent"},
		{name: "ForwardAgent", config: "ForwardAgent yes", agent: "agent", in: true, viaSSH: true},
		{name: "ssh-add -h for this server", config: "IdentityFile {dir}/missing", agent: "limited", in: true, viaSSH: true},
		{name: "ssh-add -h for another", config: "IdentityFile {dir}/missing;Port {second}", agent: "limited"},
		{name: "one cipher", config: "Ciphers aes128-ctr", in: true},
		{name: "a MAC that only ssh has", config: "Ciphers aes128-ctr;MACs umac-128@openssh.com", in: true, viaSSH: true},
		{name: "a server with only such a MAC", config: "Port {umac}", in: true, viaSSH: true},
		{name: "no common key exchange", config: "KexAlgorithms ecdh-sha2-nistp521"},
		{name: "no common host key", config: "HostKeyAlgorithms rsa-sha2-256"},
	}
}
