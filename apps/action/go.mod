module homeboy/apps/action

go 1.26.0

require homeboy/ports v0.0.0

replace homeboy/ports => ../../ports

require homeboy/domain v0.0.0

replace homeboy/domain => ../../domain

require homeboy/adapters v0.0.0

replace homeboy/adapters => ../../adapters

require homeboy/docs v0.0.0

replace homeboy/docs => ../../docs

require homeboy/apps/cli v0.0.0

require (
	github.com/google/wire v0.7.0 // indirect
	mvdan.cc/sh/v3 v3.14.1 // indirect
	pgregory.net/rapid v1.3.0 // indirect
)

replace homeboy/apps/cli => ../../apps/cli
