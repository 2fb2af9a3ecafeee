<?php
// Copies what should ship from the working folder. Usage: stage.php RULES DESTINATION [export-ignore]
// Prints "install" if Composer has to complete the copy.
require __DIR__ . '/attributes.php';
require __DIR__ . '/distignore.php';

const NEVER_PACKED = ['.', '..', '.git', '.homeboy', '.homeboy-build', 'homeboy.json', 'homeboy.workspace.json'];

/** Links are followed, since WordPress unpacks none. $above holds the real folders that lead here. */
function copy_folder(string $prefix, string $stage, callable $isLeftOut, array $above): void
{
    $real = realpath("./$prefix");
    if (in_array($real, $above, true)) {
        throw new RuntimeException("$prefix links to a folder above it. Add it to .distignore.");
    }
    mkdir("$stage/$prefix", 0755, true);
    foreach (array_diff(scandir($real), NEVER_PACKED) as $name) {
        $path = $prefix . $name;
        if ($isLeftOut($path, is_dir($path))) {
            continue;
        }
        if (is_dir($path)) {
            copy_folder("$path/", $stage, $isLeftOut, array_merge($above, [$real]));
        } else {
            copy_file($path, $stage);
        }
    }
}

function copy_file(string $path, string $stage): void
{
    if (!is_file($path)) {
        throw new RuntimeException("$path is a broken link, or not a file. Remove it, or add it to .distignore.");
    }
    // Packages may hold code for other versions of PHP, which they never load here.
    if (substr($path, -4) === '.php' && !preg_match('~(^|/)(vendor[^/]*|node_modules)/~', $path)) {
        try {
            @token_get_all(file_get_contents("./$path"), TOKEN_PARSE);
        } catch (CompileError $error) {
            throw new RuntimeException("$path:{$error->getLine()}: {$error->getMessage()}");
        }
    }
    copy("./$path", "$stage/$path");
    chmod("$stage/$path", fileperms($path) & 0100 ? 0755 : 0644);
}

function read_json(string $file): array
{
    $value = is_file($file) ? json_decode(file_get_contents($file), true) : [];
    if (!is_array($value)) {
        throw new RuntimeException("$file is not valid JSON.");
    }
    return $value;
}

/** Whether vendor/ ships, and either lacks what the code loads or holds packages for development. */
function needs_composer(callable $isLeftOut): bool
{
    if (!is_file('composer.json') || $isLeftOut('vendor', true)) {
        return false;
    }
    if (is_file('vendor/autoload.php')) {
        return !empty(read_json('vendor/composer/installed.json')['dev-package-names']);
    }
    $package = read_json('composer.json');
    // A name without a slash is PHP or an extension of it, and composer/installers only places the plugin itself.
    return !empty($package['autoload']) || preg_grep('~^(?!composer/installers$).*/~', array_keys($package['require'] ?? []));
}

// A file that cannot be copied must stop the build, and PHP would only warn.
set_error_handler(function (int $level, string $message): bool {
    throw new RuntimeException($message);
}, E_WARNING);
umask(022);

try {
    $rules = read_rules($argv[1]);
    $asksGit = !empty($argv[3]);
    $isLeftOut = function (string $path, bool $isFolder) use ($rules, $asksGit): bool {
        return is_ignored($rules, $path, $isFolder) || ($asksGit && is_export_ignored($path, $isFolder));
    };
    copy_folder('', $argv[2], $isLeftOut, []);
    echo needs_composer($isLeftOut) ? 'install' : '';
} catch (RuntimeException $error) {
    fwrite(STDERR, $error->getMessage() . "\n");
    exit(1);
}
