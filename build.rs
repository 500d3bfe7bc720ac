//! Compiles every shader stage under `shaders/` to SPIR-V and writes the tables that embed them; and prepares
//! the program's resources for Windows.

use std::{
    collections::BTreeSet,
    env,
    fmt::Write,
    fs,
    path::{Path, PathBuf},
    process::ExitCode,
};

use shaderc::{CompileOptions, Compiler, EnvVersion, IncludeType, ResolvedInclude, ShaderKind, TargetEnv};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const ROOT: &str = "shaders";
#[cfg(feature = "app")]
const ICON: &str = "assets/icon/skerry.ico";

fn main() -> ExitCode {
    println!("cargo::rerun-if-changed={ROOT}");
    if env::var_os("CARGO_FEATURE_APP").is_some() {
        println!("cargo::rerun-if-changed=assets/models");
        println!("cargo::rerun-if-changed=assets/lighting");
    }
    if let Err(error) = compile_all().and_then(|()| prepare_for_windows()) {
        // shaderc's messages begin with file:line.
        error.to_string().lines().for_each(|line| println!("cargo::error={line}"));
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// Gives the program its icon, and spares it MinGW's C++ DLL, which meshoptimizer would need.
fn prepare_for_windows() -> Result<()> {
    #[cfg(feature = "app")]
    if env::var("CARGO_CFG_TARGET_OS")? == "windows" {
        println!("cargo::rerun-if-changed={ICON}");
        winresource::WindowsResource::new()
            .set_icon(ICON)
            .set("ProductName", "Skerry")
            .set("FileDescription", "Skerry")
            .compile()?;
        if env::var("CARGO_CFG_TARGET_ENV")? == "gnu" {
            // The linker finds this script before the DLL's import library.
            let folder = PathBuf::from(env::var("OUT_DIR")?);
            write_if_changed(&folder.join("libstdc++.dll.a"), b"INPUT(-l:libstdc++.a)\n")?;
            println!("cargo::rustc-link-search=native={}", folder.display());
        }
    }
    Ok(())
}

fn compile_all() -> Result<()> {
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    // A dependent's build script finds the includes in `DEP_SKERRY_INCLUDE`.
    let folder = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?).join(ROOT);
    println!("cargo::metadata=include={}", folder.display());
    let compiler = Compiler::new()?;
    let options = options()?;
    let (mut table, mut all, mut sources) = (String::new(), String::new(), String::new());
    let mut errors = BTreeSet::new();
    for path in files_under(Path::new(ROOT))? {
        let name = path.strip_prefix(ROOT)?.to_string_lossy().replace('\\', "/");
        if stage_of(&path).is_some() || name.ends_with(".glsl") {
            writeln!(sources, "({name:?}, {:?}),", fs::read_to_string(&path)?)?;
        }
        let Some(kind) = stage_of(&path) else { continue };
        // The stage's folder is left out, unless the shader lies right in it.
        let parts: Vec<_> = name.split('/').collect();
        let symbol = parts[parts.len().saturating_sub(2)..].join("_").replace('.', "_").to_uppercase();
        let source = fs::read_to_string(&path)?;
        match compiler.compile_into_spirv(&source, kind, &path.to_string_lossy(), "main", Some(&options)) {
            Ok(spirv) => write_if_changed(&out_dir.join(format!("{symbol}.spv")), spirv.as_binary_u8())?,
            // A fault in an include is reported once, not for each shader that has it.
            Err(error) => errors.extend(error.to_string().lines().map(str::to_owned)),
        }
        writeln!(table, "embed!({symbol}, {name:?});")?;
        write!(all, "&{symbol}, ")?;
    }
    if !errors.is_empty() {
        return Err(Vec::from_iter(errors).join("\n").into());
    }
    writeln!(table, "#[cfg(test)]\nstatic ALL: &[&LazyLock<Shader>] = &[{all}];")?;
    write_if_changed(&out_dir.join("sources.rs"), format!("&[{sources}]").as_bytes())?;
    write_if_changed(&out_dir.join("shaders.rs"), table.as_bytes())
}

/// The optimiser stays off: it would strip the names that passes bind by, and drivers optimise anyway.
fn options() -> Result<CompileOptions<'static>> {
    let mut options = CompileOptions::new()?;
    options.set_target_env(TargetEnv::Vulkan, EnvVersion::Vulkan1_2 as u32);
    options.set_warnings_as_errors();
    if env::var("PROFILE")? == "debug" || env::var("DEBUG")? != "false" {
        options.set_generate_debug_info();
    }
    options.set_include_callback(|name, kind, includer, _depth| {
        let path = match kind {
            IncludeType::Relative => Path::new(includer).with_file_name(name),
            IncludeType::Standard => Path::new(ROOT).join(name),
        };
        let content = fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))?;
        Ok(ResolvedInclude { resolved_name: path.to_string_lossy().into_owned(), content })
    });
    Ok(options)
}

fn stage_of(path: &Path) -> Option<ShaderKind> {
    Some(match path.extension()?.to_str()? {
        "vert" => ShaderKind::Vertex,
        "tesc" => ShaderKind::TessControl,
        "tese" => ShaderKind::TessEvaluation,
        "frag" => ShaderKind::Fragment,
        "comp" => ShaderKind::Compute,
        _ => return None,
    })
}

fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() { files.extend(files_under(&path)?) } else { files.push(path) }
    }
    files.sort();
    Ok(files)
}

fn write_if_changed(path: &Path, bytes: &[u8]) -> Result<()> {
    if fs::read(path).ok().as_deref() != Some(bytes) {
        fs::write(path, bytes)?;
    }
    Ok(())
}
