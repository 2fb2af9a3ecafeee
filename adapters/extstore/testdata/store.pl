# A back end that keeps each value, byte for byte, in a file under $DATA.
# It loads no module, so that it starts quickly. It refuses an operation while
# a file $DATA/refuse-OP or $DATA/refuse-OP-ID exists.
my ($op, $kind, $id, $value) = <STDIN> =~ /^\{"op":"(\w+)","kind":"(\w+)"(?:,"id":"([^"]*)")?(?:,"value":(.*))?\}$/ or die "bad request\n";
my $folder = "$ENV{DATA}/$kind";
my $file = "$folder/$id.json";
die "$op is refused\n" if -e "$ENV{DATA}/refuse-$op" or -e "$ENV{DATA}/refuse-$op-$id";

if ($op eq 'get') {
    local $/;
    my $found = open my $in, '<', $file;
    print '{"value":', ($found ? <$in> : 'null'), '}';
} elsif ($op eq 'list') {
    opendir my $entries, $folder;
    print '{"ids":[', join(',', map { /^(.*)\.json$/ ? "\"$1\"" : () } readdir $entries), ']}';
} elsif ($op eq 'put') {
    mkdir $ENV{DATA};
    mkdir $folder;
    open my $out, '>', "$folder/$$.draft" or die "$!\n";
    print $out $value;
    close $out and rename "$folder/$$.draft", $file or die "$!\n";
    print '{}';
} else {
    unlink $file;
    print '{}';
}
