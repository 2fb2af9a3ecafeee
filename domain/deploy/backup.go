package deploy

import (
	"context"

	"homeboy/domain/database/snapshot"
	"homeboy/domain/fault"
)

// backUp dumps a site's database once, if that is wanted, and fails each of its components if it cannot.
func (r *run) backUp(ctx context.Context, j *job) error {
	at := j.site
	if at.dbBackup == "" && at.dbBackupErr == nil && (r.request.BackupDB || at.project.BackupDB) {
		if r.Snapshots == nil {
			return fault.New(fault.Unexpected, "this program cannot back up databases")
		}
		r.progress(j, "backing up the database")
		file, err := r.Snapshots.BackUp(ctx, at.project, "deploy")
		if err != nil {
			failure := *fault.From(err)
			failure.Message = "nothing was deployed, since the database could not be backed up: " + failure.Message
			at.dbBackupErr = &failure
		}
		at.dbBackup = file
	}
	j.result.DBBackup = at.dbBackup
	return at.dbBackupErr
}

// nameBackup tells of the dump from before a release that was taken back. It is
// never loaded unasked, since the site has taken orders and comments since.
func (r *run) nameBackup(j *job, file, who string) {
	if file == "" {
		return
	}
	j.result.DBBackup = file
	if _, err := r.Files.Stat(file); err != nil {
		j.warn("the database was left as it is; %s dumped it to %s before that deploy, but this machine does not have that file", who, file)
		return
	}
	j.warn("the database was left as it is; to go back to its dump from before that deploy, and lose what was written since, run: %s",
		snapshot.RestoreCommand(j.site.project, file))
}
