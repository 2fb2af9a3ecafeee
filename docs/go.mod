module homeboy/docs

go 1.26.0
