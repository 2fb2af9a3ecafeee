<?php
// Reads a .distignore, which has the syntax of a .gitignore.

/** Returns a [regex, whether it keeps, whether it is for folders only] for each rule. */
function read_rules(string $file): array
{
    $text = file_get_contents($file);
    if (strpos($text, "\0") !== false) {
        throw new RuntimeException("$file is saved as UTF-16. Save it as UTF-8.");
    }
    $rules = [];
    foreach (preg_split('/\r\n?|\n/', preg_replace('/^\xEF\xBB\xBF/', '', $text)) as $line) {
        $line = preg_replace('/(?<!\\\\)[ \t]+$/', '', $line);
        if ($line === '' || $line[0] === '#') {
            continue;
        }
        $keeps = $line[0] === '!';
        $glob = rtrim(substr($line, (int) $keeps), '/');
        $start = strpos($glob, '/') === false ? '(?:^|/)' : '^';
        $rules[] = ['~' . $start . glob_regex(ltrim($glob, '/')) . '$~sD', $keeps, substr($line, -1) === '/'];
    }
    return $rules;
}

function glob_regex(string $glob): string
{
    $tokens = '~(?<folders>(?<![^/])\*\*/)|(?<rest>(?<=/)\*\*$)|(?<any>\*+)|(?<one>\?)|\[(?<not>[!^])?(?<set>[^]]+)]|\\\\?(?<plain>.)~s';
    return preg_replace_callback($tokens, function (array $token): string {
        foreach (['folders' => '(?:.*/)?', 'rest' => '.+', 'any' => '[^/]*', 'one' => '[^/]'] as $kind => $regex) {
            if (($token[$kind] ?? '') !== '') {
                return $regex;
            }
        }
        if (($token['set'] ?? '') !== '') {
            return '(?!/)[' . ($token['not'] === '' ? '' : '^') . addcslashes($token['set'], '~[') . ']';
        }
        return preg_quote($token['plain'], '~');
    }, $glob);
}

/** The last rule that matches decides. */
function is_ignored(array $rules, string $path, bool $isFolder): bool
{
    foreach (array_reverse($rules) as [$regex, $keeps, $foldersOnly]) {
        if (($isFolder || !$foldersOnly) && preg_match($regex, $path)) {
            return !$keeps;
        }
    }
    return false;
}
