//! The file that holds a pipeline cache. Drivers trust what they are given, and some crash on damaged or foreign
//! data, so it is checked here first.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use ash::vk;

const MAGIC: &[u8] = b"skerry pipelines 1\n";
/// A cache gathers the pipelines of every version of a program. One that has outgrown this is begun afresh.
const MAX_BYTES: u64 = 256 << 20;

/// On disk: what it is for, the CRC-32 of the driver's data, and that data.
pub(super) struct CacheFile {
    path: PathBuf,
    identity: Vec<u8>,
}

impl CacheFile {
    /// Each model of device has one file, so a new driver replaces the old one's.
    pub fn new(folder: &Path, device: &vk::PhysicalDeviceProperties, driver: &str) -> Self {
        // Not every driver changes its UUID when it should.
        let numbers = [device.vendor_id, device.device_id, device.driver_version, usize::BITS, driver.len() as u32];
        let numbers = numbers.map(u32::to_le_bytes);
        Self {
            path: folder.join(format!("pipelines-{:04x}-{:04x}.bin", device.vendor_id, device.device_id)),
            identity: [MAGIC, numbers.as_flattened(), &device.pipeline_cache_uuid, driver.as_bytes()].concat(),
        }
    }

    /// None unless it is whole, and was written by this driver for this device.
    pub fn read(&self) -> Option<Vec<u8>> {
        fs::metadata(&self.path).ok().filter(|it| it.is_file() && it.len() <= MAX_BYTES)?;
        let bytes = fs::read(&self.path).ok()?;
        let (checksum, data) = bytes.strip_prefix(&*self.identity)?.split_first_chunk()?;
        (!data.is_empty() && crc32fast::hash(data) == u32::from_le_bytes(*checksum)).then(|| data.into())
    }

    /// Replaces the file in one step. It is not flushed: after a power cut the checksum tells.
    pub fn write(&self, data: &[u8]) -> io::Result<()> {
        let folder = self.path.parent().unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        let mut temporary = tempfile::NamedTempFile::new_in(folder)?;
        [&self.identity, &crc32fast::hash(data).to_le_bytes()[..], data]
            .into_iter()
            .try_for_each(|part| temporary.write_all(part))?;
        temporary.persist(&self.path).map(drop).map_err(|error| error.error)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const DATA: &[u8] = b"what a driver might keep";

    #[test]
    fn no_truncation_and_no_flipped_bit_gets_through() {
        let folder = tempfile::tempdir().unwrap();
        let file = CacheFile::new(&folder.path().join("new"), &Default::default(), "driver");
        assert_eq!(file.read(), None);
        file.write(DATA).unwrap();
        assert_eq!(file.read().unwrap(), DATA);
        let whole = fs::read(&file.path).unwrap();
        let flipped = (0..whole.len() * 8).map(|bit| {
            let mut bytes = whole.clone();
            bytes[bit / 8] ^= 1 << (bit % 8);
            bytes
        });
        let cut = (0..whole.len()).map(|length| whole[..length].to_vec());
        for damaged in flipped.chain(cut).chain([[&whole[..], &[0]].concat()]) {
            fs::write(&file.path, &damaged).unwrap();
            assert_eq!(file.read(), None, "{damaged:?}");
        }
    }

    #[test]
    fn another_driver_or_device_is_given_nothing() {
        let (folder, device) = (tempfile::tempdir().unwrap(), vk::PhysicalDeviceProperties::default());
        let file = |device, driver| CacheFile::new(folder.path(), &device, driver);
        file(device, "Mesa 25.1").write(DATA).unwrap();
        let others =
            [device.driver_version(2), device.pipeline_cache_uuid([1; 16]), device.device_id(2), device.vendor_id(2)];
        assert!(others.into_iter().all(|other| file(other, "Mesa 25.1").read().is_none()));
        assert_eq!(["Mesa 25.2", "Mesa 25"].map(|driver| file(device, driver).read()), [None, None]);
        file(device.device_id(2), "Mesa 25.1").write(b"another GPU's").unwrap();
        assert_eq!(file(device, "Mesa 25.1").read().unwrap(), DATA);
    }

    #[test]
    fn writers_at_once_always_leave_one_whole_file() {
        let folder = tempfile::tempdir().unwrap();
        let file = &CacheFile::new(folder.path(), &Default::default(), "");
        let contents = &[vec![1; 70_000], vec![2; 30_000]];
        file.write(&contents[0]).unwrap();
        std::thread::scope(|scope| {
            for data in contents {
                scope.spawn(move || {
                    for _ in 0..50 {
                        // Windows may refuse to replace a file that is being read.
                        let _ = file.write(data);
                        assert!(contents.contains(&file.read().unwrap()));
                    }
                });
            }
        });
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
