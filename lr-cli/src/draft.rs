//! Replaces a file all at once, so that a failure or a full disk leaves its old contents.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The new contents of a file, which lie beside it until they are committed.
pub struct Draft {
    file: File,
    /// Its own path and the one that it replaces. `None` for a device or a pipe, which is written
    /// directly.
    rename: Option<(PathBuf, PathBuf)>,
}

impl Draft {
    pub fn of(path: &Path) -> io::Result<Self> {
        let (target, permissions) = match fs::metadata(path) {
            Ok(old) if old.is_file() => {
                // A rename would replace a read-only file, and a symbolic link in place of its target.
                File::options().append(true).open(path)?;
                (fs::canonicalize(path)?, Some(old.permissions()))
            }
            Err(_) if !path.is_symlink() => (path.to_owned(), None),
            _ => return File::create(path).map(|file| Self { file, rename: None }),
        };
        let own = target.with_file_name(format!(".lr-{}.tmp", std::process::id()));
        let draft = Self {
            file: File::create_new(&own)?,
            rename: Some((own, target)),
        };
        permissions.map_or(Ok(()), |it| draft.file.set_permissions(it))?;
        Ok(draft)
    }

    pub fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes)
    }

    pub fn commit(mut self) -> io::Result<()> {
        if let Some((own, target)) = &self.rename {
            fs::rename(own, target)?;
        }
        self.rename = None;
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some((own, _)) = &self.rename {
            let _ = fs::remove_file(own);
        }
    }
}

pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = Draft::of(path)?;
    draft.write_all(bytes)?;
    draft.commit()
}
