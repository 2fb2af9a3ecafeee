module homeboy/domain

go 1.26.0

require homeboy/ports v0.0.0

replace homeboy/ports => ../ports
