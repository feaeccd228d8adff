//! Outputs that are not new plain files: descriptors, links, devices and files that exist.

use std::os::unix::fs::MetadataExt;

use crate::Desk;

fn mode(desk: &Desk, name: &str) -> u32 {
    desk.path(name).metadata().unwrap().mode() & 0o777
}

#[test]
fn standard_output_holds_only_the_data_under_any_name() {
    let desk = Desk::with_scheme(2, 4);
    desk.shell("ln -s /dev/stdout link && ln -s /dev/fd folder")
        .exits(0);
    let mut names = vec!["/dev/stdout", "/dev/fd/1", "/dev/fd/3", "link", "folder/1"];
    if cfg!(target_os = "linux") {
        names.push("/proc/self/fd/1");
    }
    for command in ["design", "trim", "draw", "convert --to csv"] {
        let data = desk.run(&format!("{command} net.txt -o -")).exits(0).stdout;
        for name in &names {
            let line = format!("sman {command} net.txt -o {name} --force");
            assert_eq!(desk.shell(&format!("{line} 3>&1")).exits(0).stdout, data);
            desk.shell(&format!("{line} > file 3>&1")).exits(0);
            assert_eq!(desk.read("file"), data.as_bytes(), "{line}");
        }
    }
    for name in names {
        let json = |command| desk.shell(&format!("sman {command} net.txt -o {name} --json 3>&1"));
        assert!(json("seal").exits(2).json()["error"].is_string());
        assert_eq!(json("trim").exits(0).json(), desk.json("trim net.txt", 0));
    }
    assert!(desk.path("link").is_symlink());
}

#[test]
fn data_shares_no_file_with_warnings_or_the_report() {
    let desk = Desk::with_scheme(1, 2);
    desk.shell("sman seal net.txt -o /dev/fd/2")
        .exits(2)
        .says("standard error");
    desk.shell("sman design net.txt -o both --force > both")
        .exits(2)
        .says("redirect it elsewhere");
    desk.shell("sman design net.txt -o /dev/null --json > /dev/null 2>&1")
        .exits(0);
    desk.shell("echo kept > log; sman design net.txt -o /dev/fd/3 3>> log")
        .exits(0);
    let expected = [b"kept\n".to_vec(), desk.read("scheme.json")].concat();
    assert_eq!(desk.read("log"), expected);
}

#[test]
fn force_writes_through_a_link_and_keeps_it() {
    let desk = Desk::with_scheme(1, 2);
    desk.write("far/old", "old");
    desk.shell("ln -s old far/near; ln -s far/near chain; ln -s far/new dangling; ln -s loop loop")
        .exits(0);
    for (link, target) in [("chain", "far/old"), ("dangling", "far/new")] {
        let command = format!("design net.txt -o {link}");
        desk.run(&command).exits(2).says("--force");
        desk.run(&format!("{command} --force")).exits(0);
        assert!(desk.path(link).is_symlink());
        assert_eq!(desk.read(target), desk.read("scheme.json"));
    }
    desk.run("design net.txt -o loop --force").exits(2);
    assert!(desk.path("loop").is_symlink());
}

#[test]
fn a_name_that_a_source_chose_replaces_no_link_or_pipe() {
    let desk = Desk::with_scheme(1, 2);
    desk.write("outside", "precious");
    desk.run("encode scheme.json net.txt -o p").exits(0);
    desk.shell("mkdir a b; ln -s ../outside a/net.txt; mkfifo b/net.txt")
        .exits(0);
    for folder in ["a", "b"] {
        desk.run(&format!("decode scheme.json p -o {folder} --force"))
            .exits(2)
            .says("remove it");
    }
    assert_eq!(desk.read("outside"), b"precious");
    desk.shell("test -L a/net.txt && test -p b/net.txt")
        .exits(0);
}

#[test]
fn a_replaced_file_is_no_easier_to_read() {
    let desk = Desk::with_scheme(1, 2);
    for (command, before, after) in [
        ("design", 0o600, 0o600),
        ("trim", 0o640, 0o640),
        ("draw", 0o664, 0o664),
        ("seal", 0o644, 0o600),
        ("seal", 0o400, 0o400),
    ] {
        desk.shell(&format!(
            "rm -f out; touch out; chmod {before:o} out; \
             umask 022; sman {command} net.txt -o out --force"
        ))
        .exits(0);
        assert_eq!(mode(&desk, "out"), after, "{command}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_replaced_file_keeps_its_access_control_list() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};
    const LIST: &str = "system.posix_acl_access";
    const DEFAULT_LIST: &str = "system.posix_acl_default";

    // Version 2, and entries of a tag, permissions and a user. User 1234 may read, the group not.
    let mut list = 2u32.to_le_bytes().to_vec();
    for (tag, permissions) in [(1u16, 6u16), (2, 4), (4, 0), (16, 4), (32, 0)] {
        let user = if tag == 2 { 1234 } else { u32::MAX };
        list.extend(tag.to_le_bytes());
        list.extend(permissions.to_le_bytes());
        list.extend(user.to_le_bytes());
    }
    let desk = Desk::with_scheme(1, 2);
    let set = |name, kind| setxattr(desk.path(name), kind, &list, XattrFlags::empty());
    let list_of = |name| {
        let mut bytes = [0; 256];
        let length = getxattr(desk.path(name), LIST, &mut bytes).ok()?;
        Some(bytes[..length].to_vec())
    };
    desk.shell("mkdir shared; touch listed shared/plain; chmod 640 shared/plain")
        .exits(0);
    if set("listed", LIST).is_err() {
        eprintln!("this file system has no access control lists");
        return;
    }
    set("shared", DEFAULT_LIST).unwrap();

    desk.run("design net.txt -o listed --force").exits(0);
    assert_eq!(list_of("listed").as_ref(), Some(&list));
    desk.run("design net.txt -o shared/plain --force").exits(0);
    assert_eq!(list_of("shared/plain"), None);
    desk.run("seal net.txt -o listed --force").exits(0);
    assert_eq!(mode(&desk, "listed"), 0o600);
}

#[test]
fn a_pipe_is_written_and_a_disk_needs_force() {
    let desk = Desk::with_scheme(1, 2);
    desk.shell("mkfifo pipe; cat pipe > got & sman design net.txt -o pipe --force; wait")
        .exits(0);
    assert_eq!(desk.read("got"), desk.read("scheme.json"));
    desk.shell("test -p pipe").exits(0);

    // Only root can make the node. No driver has the number 0, so there is no disk behind it.
    if cfg!(target_os = "linux") && desk.shell("mknod disk b 0 0").status == 0 {
        desk.run("seal net.txt -o disk")
            .exits(2)
            .says("this is a disk; pass --force");
        desk.run("seal net.txt -o disk --force")
            .exits(2)
            .says("cannot write disk");
        desk.shell("test -b disk").exits(0);
    }
}
