module homeboy/ports

go 1.26.0
