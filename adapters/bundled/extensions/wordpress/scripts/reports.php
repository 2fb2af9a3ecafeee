<?php
// Turns a tool's report on stdin into what the shared awk programs read. Usage: reports.php phpcs|junit|clover

function record(...$fields): void
{
    echo implode("\t", preg_replace('/[\t\r\n]+ */', ' ', array_map('strval', $fields))), "\n";
}

/** A long list of files takes several runs, and each prints a report on one line. */
function phpcs(string $text): void
{
    foreach (preg_split('/\n|(?=\{"totals":\{"errors")/', $text, -1, PREG_SPLIT_NO_EMPTY) as $line) {
        $report = json_decode($line, true);
        if (!isset($report['files'])) {
            fwrite(STDERR, "$line\n");
            continue;
        }
        foreach ($report['files'] as $file => ['messages' => $problems]) {
            $file = preg_replace('~^(' . preg_quote(getcwd(), '~') . '|\.)/~', '', $file);
            foreach ($problems as $found) {
                record($file, $found['line'], strtolower($found['type']), 'phpcs', $found['source'], (int) $found['fixable'], $found['message']);
            }
        }
    }
}

function junit(string $text): void
{
    record('counts', 0, 0, 0);
    foreach ((new SimpleXMLElement($text, LIBXML_PARSEHUGE))->xpath('//testcase') as $test) {
        $problem = $test->xpath('failure|error')[0] ?? null;
        $skipped = $problem === null && isset($test->skipped);
        record('counts', (int) ($problem === null && !$skipped), (int) ($problem !== null), (int) $skipped);
        if ($problem !== null) {
            failure($test, $problem);
        }
    }
}

/** The problem's text is the test's name, the message, and a trace of FILE:LINE. */
function failure(SimpleXMLElement $test, SimpleXMLElement $problem): void
{
    $lines = array_slice(explode("\n", trim((string) $problem)), 1);
    $trace = preg_grep('~^/.*:\d+$~', $lines);
    $own = preg_grep('~/vendor/~', $trace, PREG_GREP_INVERT);
    $place = $own ? preg_split('/:(?=\d+$)/', reset($own)) : ['', ''];
    $message = trim(implode(' ', array_diff_key($lines, $trace)));
    record('failure', "{$test['class']}::{$test['name']}", $test['file'], $problem['type'], $message, ...$place);
}

function clover(string $text): void
{
    foreach ((new SimpleXMLElement($text))->xpath('//file') as $file) {
        echo "SF:{$file['name']}\n";
        foreach ($file->line as $line) {
            echo "{$line['type']}" === 'method' ? "FNDA:{$line['count']},{$line['name']}:{$line['num']}\n" : "DA:{$line['num']},{$line['count']}\n";
        }
    }
}

ini_set('display_errors', 'stderr');
ini_set('memory_limit', '-1');
$readers = ['phpcs' => 'phpcs', 'junit' => 'junit', 'clover' => 'clover'];
$readers[$argv[1]](stream_get_contents(STDIN));
