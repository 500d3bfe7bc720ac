//! Compiles GLSL at run time, with the renderer's own includes.

#[cfg(feature = "hot-reload")]
pub(crate) mod reload;

use std::{
    fs,
    path::{Path, PathBuf},
};

use shaderc::{CompileOptions, Compiler, EnvVersion, IncludeType, ResolvedInclude, ShaderKind, TargetEnv};

use super::{Error, Result, Shader};

/// Every file under `shaders/`, by its path from there, as it was when the library was built.
const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));

/// All that it takes to compile a shader again.
#[derive(Clone)]
pub(crate) struct Source {
    /// Its extension gives the stage, unless `define` makes it a surface shader.
    pub path: PathBuf,
    /// In place of the file's contents.
    pub text: Option<String>,
    pub define: Option<&'static str>,
}

impl Shader {
    /// Compiles GLSL. The extension of `name` gives the stage: `.vert`, `.tesc`, `.tese`, `.frag` or `.comp`.
    /// `#include <…>` finds the renderer's own includes. Needs the feature `glsl`.
    pub fn from_glsl(name: &str, source: &str) -> Result<Self> {
        Source { path: name.into(), text: Some(source.into()), define: None }.load()
    }

    /// Like [`Self::from_glsl`], from a file; `#include "…"` finds those beside it. With the feature `hot-reload`, a
    /// window follows changes to them all.
    pub fn from_glsl_file(path: impl AsRef<Path>) -> Result<Self> {
        Source { path: path.as_ref().into(), text: None, define: None }.load()
    }
}

/// Where `#include <…>` looks. Without hot reload there is no such folder, and it only names the built-in copies.
fn root() -> PathBuf {
    #[cfg(feature = "hot-reload")]
    return reload::folder();
    #[cfg(not(feature = "hot-reload"))]
    "<skerry>".into()
}

fn included(by: &Path, name: &str, kind: IncludeType) -> PathBuf {
    if kind == IncludeType::Relative { by.with_file_name(name) } else { root().join(name) }
}

fn built_in(path: &Path) -> Option<&'static str> {
    let name = path.strip_prefix(root()).ok()?;
    BUILT_IN.iter().find(|file| Path::new(file.0) == name).map(|file| file.1)
}

fn read(path: &Path) -> std::result::Result<String, String> {
    let text = fs::read_to_string(path).or_else(|error| built_in(path).map(String::from).ok_or(error));
    text.map_err(|error| format!("{}: {error}", path.display()))
}

impl Source {
    pub fn load(self) -> Result<Shader> {
        let shader = self.compile()?;
        #[cfg(feature = "hot-reload")]
        reload::watch(&shader, self);
        Ok(shader)
    }

    fn compile(&self) -> Result<Shader> {
        let name = self.path.strip_prefix(root()).unwrap_or(&self.path).to_string_lossy();
        let fail = |problem: String| Error::Shader { name: name.to_string(), problem };
        let stage = self.stage().ok_or_else(|| fail("should end in .vert, .tesc, .tese, .frag or .comp".into()))?;
        let text = self
            .text
            .clone()
            .map_or_else(|| read(&self.path), Ok)
            .map_err(|it| fail(format!("cannot be read: {it}")))?;
        let compile = || {
            // As in `build.rs`, the optimiser stays off, since it would strip the names that passes bind by.
            let mut options = CompileOptions::new()?;
            options.set_target_env(TargetEnv::Vulkan, EnvVersion::Vulkan1_2 as u32);
            self.define.into_iter().for_each(|name| options.add_macro_definition(name, None));
            options.set_include_callback(|name, kind, includer, depth| {
                if depth > 64 {
                    return Err("includes are nested without end".into());
                }
                let path = included(Path::new(includer), name, kind);
                Ok(ResolvedInclude { content: read(&path)?, resolved_name: path.to_string_lossy().into_owned() })
            });
            Compiler::new()?.compile_into_spirv(&text, stage, &self.path.to_string_lossy(), "main", Some(&options))
        };
        // The compiler takes C strings, and panics at a zero within one.
        if text.contains('\0') || name.contains('\0') {
            return Err(fail("is not text".into()));
        }
        let spirv = compile().map_err(|error| match error {
            // Each line begins with a file and a line number.
            shaderc::Error::CompilationError(_, lines) => fail(format!("does not compile:\n{}", lines.trim_end())),
            error => fail(format!("does not compile: {error}")),
        })?;
        Shader::from_spirv(&name, spirv.as_binary_u8())
    }

    fn stage(&self) -> Option<ShaderKind> {
        Some(match self.define.map_or_else(|| self.path.extension()?.to_str(), |_| Some("frag"))? {
            "vert" => ShaderKind::Vertex,
            "tesc" => ShaderKind::TessControl,
            "tese" => ShaderKind::TessEvaluation,
            "frag" => ShaderKind::Fragment,
            "comp" => ShaderKind::Compute,
            _ => return None,
        })
    }
}
