# Turns the output of a failed php -l on $FILE into a finding.
!line && /error: / && match($0, / on line [0-9]+$/) {
	line = substr($0, RSTART + length(" on line "))
	message = substr($0, 1, RSTART - 1 - length(" in ./" ENVIRON["FILE"]))
}

!line { message = message " " $0 }

END { finding(ENVIRON["FILE"], line, "error", "php", "syntax", 0, message) }
