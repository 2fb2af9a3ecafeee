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

replace homeboy/apps/cli => ../../apps/cli
