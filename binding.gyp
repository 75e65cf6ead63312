{
  "variables": {
    # The copies of the kernel that the addon holds. scripts/build/instructions.mjs sets these.
    "baseline_copy%": 1,
    "avx2_copy%": 0,
    "avx512_copy%": 0,
    "kernel_sources": ["<!@(node scripts/kernel-sources.mjs)"],
    "compiler_flags": ["-std=c++20", "-O3", "-fvisibility=hidden", "-fno-math-errno", "-ffp-contract=fast",
                       "-Wall", "-Wextra", "<!@(node -p \"process.env.EDDYLINE_CXXFLAGS ?? ''\")"],
    "avx2_flags": ["-mavx2", "-mfma", "-mf16c"],
    "avx512_flags": ["-mavx512f", "-mavx512vl", "-mavx512dq", "-mavx512bw", "-mfma", "-mf16c"]
  },
  "target_defaults": {
    "cflags!": ["-fno-exceptions", "-fno-omit-frame-pointer"],
    "cflags_cc!": ["-fno-exceptions", "-fno-rtti", "-std=gnu++17"],
    "cflags_cc": ["<@(compiler_flags)"],
    # Node's common.gypi overrides target_defaults, but a configuration's settings are merged after both.
    "configurations": {
      "Release": {
        "xcode_settings": {
          "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
          "GCC_ENABLE_CPP_RTTI": "YES",
          "MACOSX_DEPLOYMENT_TARGET": "11.0",
          "CLANG_CXX_LANGUAGE_STANDARD": "c++20",
          "OTHER_CPLUSPLUSFLAGS": ["<@(compiler_flags)"]
        },
        # Microsoft's own compiler has no vector extensions.
        "msbuild_toolset": "ClangCL",
        "msvs_settings": {
          "VCCLCompilerTool": {
            "ExceptionHandling": 1,
            "AdditionalOptions": ["/std:c++20", "/clang:-O3", "/clang:-fno-math-errno", "/clang:-ffp-contract=fast"]
          }
        },
        # common.gypi turns RTTI off in this same configuration. Only target_conditions come later still.
        "target_conditions": [["OS=='win'", {"msvs_settings": {"VCCLCompilerTool": {"RuntimeTypeInfo": "true"}}}]]
      }
    },
    "conditions": [["OS=='win'", {"defines": ["NOMINMAX", "_USE_MATH_DEFINES"], "defines!": ["_HAS_EXCEPTIONS=0"]}]]
  },
  "targets": [
    {
      # The copies share the standard library's templates, and the linker keeps the first of each.
      # So they are linked from the narrowest to the widest.
      "target_name": "eddyline",
      "sources": ["native/addon/binding.cpp"],
      "include_dirs": ["<!(node -p \"require('node-addon-api').include_dir\")"],
      "defines": ["NAPI_VERSION=8", "NAPI_CPP_EXCEPTIONS"],
      "conditions": [
        ["baseline_copy==1", {"sources": ["<@(kernel_sources)"], "defines": ["EDDY_INSTRUCTIONS=baseline", "EDDY_HAS_baseline"]}],
        ["avx2_copy==1", {"dependencies": ["kernel_avx2"], "defines": ["EDDY_HAS_avx2"]}],
        ["avx512_copy==1", {"dependencies": ["kernel_avx512"], "defines": ["EDDY_HAS_avx512"]}]
      ]
    }
  ],
  "conditions": [
    ["avx2_copy==1", {
      "targets": [
        {
          "target_name": "kernel_avx2",
          "type": "static_library",
          "sources": ["<@(kernel_sources)"],
          "defines": ["eddy=eddy_avx2", "EDDY_INSTRUCTIONS=avx2"],
          "cflags_cc": ["<@(avx2_flags)"],
          "xcode_settings": {"OTHER_CPLUSPLUSFLAGS": ["<@(avx2_flags)"]},
          "msvs_settings": {"VCCLCompilerTool": {"AdditionalOptions": ["/arch:AVX2"]}}
        }
      ]
    }],
    # For Linux only: the linkers of macOS and Windows do not promise to search libraries in order.
    ["avx512_copy==1", {
      "targets": [
        {
          "target_name": "kernel_avx512",
          "type": "static_library",
          "sources": ["<@(kernel_sources)"],
          "defines": ["eddy=eddy_avx512", "EDDY_INSTRUCTIONS=avx512"],
          "cflags_cc": ["<@(avx512_flags)"]
        }
      ]
    }]
  ]
}
