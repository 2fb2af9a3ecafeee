<?php
// Asks git, which knows every .gitattributes that applies, what it would leave out of an archive.

function is_export_ignored(string $path, bool $isFolder): bool
{
    static $git, $pipes;
    $git = $git ?? proc_open('GIT_FLUSH=1 git check-attr --stdin -z export-ignore', [['pipe', 'r'], ['pipe', 'w']], $pipes);
    fwrite($pipes[0], "./$path" . ($isFolder ? '/' : '') . "\0");
    // The answer is the path, the attribute and its value.
    for ($field = 0; $field < 3; $field++) {
        $value = stream_get_line($pipes[1], 0, "\0");
    }
    if ($value === false) {
        throw new RuntimeException("git could not tell whether $path is marked export-ignore. Mend what it reports, or add a .distignore.");
    }
    return $value === 'set';
}
