# SPDX-License-Identifier: GPL-2.0-or-later
# The build links this file into the QEMU tree as hw/display/laguna/meson.build.

# These need no machine, and the unit tests link them alone.
laguna_core = files(
  'core/beam.c',
  'core/blit.c',
  'core/damage.c',
  'core/kernels.c',
  'core/kernels-choice.c',
  'core/layer.c',
  'core/overlay.c',
  'core/picture.c',
  'core/pixman-row.c',
  'core/render.c',
  'core/rop.c',
  'core/shadow.c',
  'core/vga-damage.c',
  'core/vga-fetch.c',
  'core/vga-render.c',
  'core/vram.c',
  'core/y4m.c',
)
if cpu == 'x86_64'
  laguna_core += files('core/kernels-avx2.c', 'core/kernels-avx512.c',
                       'core/kernels-sse2.c')
endif

laguna_video = files(
  'core/video.c',
  'core/video-file.c',
  'core/video-live.c',
  'core/video-pattern.c',
  'core/video-reader.c',
  'core/video-source.c',
)

laguna_card = files(
  'card/access.c',
  'card/black.c',
  'card/config.c',
  'card/console.c',
  'card/crtc.c',
  'card/dac.c',
  'card/device.c',
  'card/edid.c',
  'card/faults.c',
  'card/format-1.c',
  'card/i2c.c',
  'card/legacy.c',
  'card/log.c',
  'card/memory.c',
  'card/migration.c',
  'card/monitor.c',
  'card/planes.c',
  'card/ports.c',
  'card/raster.c',
  'card/regs.c',
  'card/remap.c',
  'card/rules.c',
  'card/scanout.c',
  'card/scanout-border.c',
  'card/scanout-vga.c',
  'card/shortcut.c',
  'card/signature.c',
  'card/status.c',
  'card/units.c',
  'card/vga.c',
  'card/video-input.c',
)

laguna_gd546x = files(
  'gd546x/apertures.c',
  'gd546x/blit.c',
  'gd546x/blit-checks.c',
  'gd546x/blit-decode.c',
  'gd546x/buffers.c',
  'gd546x/capture.c',
  'gd546x/chips.c',
  'gd546x/config.c',
  'gd546x/cursor.c',
  'gd546x/device.c',
  'gd546x/display.c',
  'gd546x/engine.c',
  'gd546x/extensions.c',
  'gd546x/queue.c',
  'gd546x/rambus.c',
  'gd546x/rules.c',
  'gd546x/scanline.c',
  'gd546x/serial.c',
  'gd546x/tiling.c',
  'gd546x/vport.c',
  'gd546x/window.c',
)

laguna_gd5446 = files(
  'gd5446/apertures.c',
  'gd5446/blit.c',
  'gd5446/blit-decode.c',
  'gd5446/blit-pixels.c',
  'gd5446/buffers.c',
  'gd5446/capture.c',
  'gd5446/chips.c',
  'gd5446/config.c',
  'gd5446/cursor.c',
  'gd5446/device.c',
  'gd5446/display.c',
  'gd5446/engine.c',
  'gd5446/extensions.c',
  'gd5446/host-access.c',
  'gd5446/rules.c',
  'gd5446/serial.c',
  'gd5446/vport.c',
  'gd5446/window.c',
)

system_ss.add(when: 'CONFIG_LAGUNA',
              if_true: [laguna_core, laguna_video, laguna_card, laguna_gd546x,
                        laguna_gd5446, pixman])

# 'make patches' puts the ROMs with QEMU's own.
foreach rom : ['vgabios-gd5446.bin', 'vgabios-laguna.bin']
  path = meson.project_source_root() / 'pc-bios' / rom
  if get_option('install_blobs') and fs.exists(path)
    install_data(path, install_dir: qemu_datadir)
  endif
endforeach
