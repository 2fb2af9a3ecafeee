module homeboy/bench

go 1.26.0
