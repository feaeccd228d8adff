/* Preloaded into sman by outputs/bad_disks.rs, to stand for file systems that a test cannot mount.
   With NO_TMPFILE set, no file can be made without a name, as on NFS.
   With FOLDER_SYNC set to "broken" or "unsupported", syncing a folder fails in that way. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

int open64(const char *path, int flags, ...) {
    int is_nameless = (flags & O_TMPFILE) == O_TMPFILE;
    if (is_nameless && getenv("NO_TMPFILE")) {
        errno = EOPNOTSUPP;
        return -1;
    }
    va_list rest;
    va_start(rest, flags);
    int mode = is_nameless || flags & O_CREAT ? va_arg(rest, int) : 0;
    va_end(rest);
    return syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

int fsync(int descriptor) {
    const char *fault = getenv("FOLDER_SYNC");
    struct stat status;
    if (fault && fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode)) {
        errno = strcmp(fault, "broken") == 0 ? EIO : EINVAL;
        return -1;
    }
    return syscall(SYS_fsync, descriptor);
}
