# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's unmodified cirrusfb."""

import fbdev


def test_console_on_the_gd5465(linux):
    vm = linux('laguna,model=gd5465')
    vm.shell('modprobe cirrusfb')

    for bpp in 8, 16, 24:
        vm.shell(f'fbset -g 640 480 640 960 {bpp}')
        vm.shell(r"printf '\033c' >/dev/tty1")
        fbdev.write_text(vm, 25)
        fbdev.check_picture(vm, 640, 480, bpp)

        vm.shell('echo 0,100 >/sys/class/graphics/fb0/pan')

        def a_retrace_takes_the_address():
            assert vm.state()['start-address'] == 100 * 640 * bpp // 8

        fbdev.eventually(a_retrace_takes_the_address)
        fbdev.check_picture(vm, 640, 480, bpp, top=100)
        vm.shell('echo 0,0 >/sys/class/graphics/fb0/pan')


def test_qemu_survives_it_on_the_gd5464(linux):
    """The driver takes the MMIO BAR for the frame buffer, and draws there."""
    vm = linux('laguna', '-action', 'reboot=shutdown,shutdown=pause')
    vm.send('modprobe cirrusfb; seq 100 >/dev/tty1')

    def text_reaches_the_registers():
        assert any('reserved bits' in line for line in vm.complaints())

    fbdev.eventually(text_reaches_the_registers)
    assert vm.screen().size
    assert vm.state()['model'] == 'gd5464'
