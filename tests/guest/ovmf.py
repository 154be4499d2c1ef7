# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's OVMF on any display card.

Booting is slow, so one machine goes through every stage, in this order:

    uefi = Uefi(machine, 'cirrus-vga', '-M', 'q35')
    uefi.shell_picture()
    list(uefi.check_gop('modes', 'only-back'))
    uefi.grub_picture()
    uefi.boot_linux()

Any stage can be left out, except that Linux is started from GRUB's menu.
"""

import shutil
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

import efi
import guest
from pictures import differences, eventually
from project import BUILD, fingerprint, locked, produce

OVMF = Path('/usr/share/OVMF')
FLASH = ('-drive', 'if=pflash,format=raw,readonly=on,'
         f'file={OVMF}/OVMF_CODE_4M.fd',
         '-drive', 'if=pflash,format=raw,snapshot=on,'
         f'file={OVMF}/OVMF_VARS_4M.fd')
GRUB_FONT = Path('/usr/share/grub/ascii.pf2')
SOURCE = Path(__file__).parent / 'gop'
PROMPT = r'(Shell|FS\d:\\)> '

BLUE, WHITE, YELLOW = (32, 80, 144), (255, 255, 255), (255, 255, 0)
LOGO = np.random.default_rng(1).integers(0, 256, (150, 200, 3))
LOGO_LEFT, LOGO_TOP = 301, 203
THEME = f'''
    title-text: ""
    desktop-color: "{str(BLUE)[1:-1]}"
    + image {{ left = {LOGO_LEFT} top = {LOGO_TOP} file = "logo.png" }}
    + boot_menu {{
        left = 40 top = 40 width = 560 height = 160
        item_color = "white" selected_item_color = "yellow"
    }}
    '''
GRUB_MODULES = ('normal', 'efi_gop', 'gfxterm', 'gfxmenu', 'png', 'linux',
                'fat', 'part_msdos', 'search')
GRUB_SCRIPT = '''
    search --set --file /theme.txt
    loadfont /font.pf2
    set gfxmode=auto
    set gfxpayload=keep
    set theme=($root)/theme.txt
    terminal_output gfxterm
    menuentry "Linux on the frame buffer that it inherits" {
        linux /vmlinuz quiet mitigations=off panic=-1
        initrd /initrd
    }
    menuentry "Another entry" { true }
    '''
# Linux finds this disk after the scratch disk.
LAST_SLOT = '0x1e'


def _make_disk(folder):
    efi.compile_image(folder / 'check-gop.efi', efi.APPLICATION,
                      ['-O2', '-Werror', *sorted(SOURCE.glob('*.c'))])
    shutil.copy(GRUB_FONT, folder / 'font.pf2')
    Image.fromarray(LOGO.astype(np.uint8)).save(folder / 'logo.png')
    (folder / 'text.txt').write_text(''.join(
        f'{code} {chr(code) * (code % 16)}\r\n' for code in range(48, 127)))
    (folder / 'theme.txt').write_text(THEME)
    (folder / 'grub.cfg').write_text(GRUB_SCRIPT)
    subprocess.run(['grub-mkimage', '-O', 'x86_64-efi', '-p', '/', '-o',
                    folder / 'grub.efi', *GRUB_MODULES], check=True)
    (folder / 'vmlinuz').symlink_to(guest.KERNEL)
    (folder / 'initrd').symlink_to(guest.INITRAMFS)


def disk():
    """A folder, which QEMU shows as a FAT disk."""
    folder = BUILD / 'uefi-disk'
    inputs = [*SOURCE.iterdir(), Path(__file__), Path(efi.__file__)]
    guest.prepare()
    with locked(folder):
        return produce(folder, fingerprint(inputs), _make_disk)


class Uefi:
    """A machine at the prompt of OVMF's shell"""

    def __init__(self, machine, card, *options):
        self.vm = machine(
            card, '-m', '768', '-no-reboot', *FLASH,
            '-drive', f'if=none,id=efi,readonly=on,file=fat:{disk()}',
            '-device', f'virtio-blk-pci,drive=efi,addr={LAST_SLOT}',
            *options, scratch=True)
        self.vm.expect('any other key to continue')
        self.vm.send(' ', end='')
        self.vm.expect(PROMPT)
        self.command('fs0:')

    def enter(self, line=''):
        self.vm.send(line, end='\r')

    def command(self, line):
        self.enter(line)
        return self.vm.expect(PROMPT).string.decode(errors='replace')

    def shell_picture(self):
        """Text in several colours, which has scrolled"""
        self.command('cls 1')
        # Not 'help': even with no display, that loses a line once in a while.
        self.command('type text.txt')
        # The prompt may reach the serial port first, so wait in a program.
        picture, = (self.vm.screen() for _ in self.check_gop())
        return picture

    def read(self, address, size):
        file = self.vm.folder / 'memory'
        self.vm.qmp('pmemsave', val=address, size=size, filename=str(file))
        return file.read_bytes()

    def _compare_screen(self, width, height, address, _):
        pixels = np.frombuffer(self.read(address, 4 * width * height), 'u1')
        expected = pixels.reshape(height, width, 4)[..., 2::-1]
        assert differences(self.vm.screen(), expected) is None

    def check_gop(self, *parts):
        """Run the program in gop/, and yield its reports while it waits.

        Each is an event's name and its numbers. Four numbers are a picture's
        width, height and address, and the pixels that were filled or copied in
        it; the screen is checked against that picture.
        """
        self.enter(' '.join(['check-gop', *parts]))
        while True:
            event, *words = self.vm.expect('<gop (.*?)>')[1].decode().split()
            assert event != 'failed', words
            numbers = [int(word) for word in words]
            if len(numbers) == 4:
                self._compare_screen(*numbers)
            yield event, numbers
            self.enter()
            if event == 'done':
                self.vm.expect(PROMPT)
                return

    def grub_picture(self):
        """GRUB's menu, once it is whole"""
        def menu_is_drawn():
            screen = self.vm.screen()
            logo = screen[LOGO_TOP:, LOGO_LEFT:][:len(LOGO), :len(LOGO[0])]
            assert differences(logo, LOGO) is None
            assert (screen[-1] == BLUE).all()
            for colour in WHITE, YELLOW:
                assert (screen[:LOGO_TOP] == colour).all(axis=-1).any()
            return screen

        self.enter('grub')
        return eventually(menu_is_drawn)

    def boot_linux(self):
        """Returns the machine, with a shell on its serial port."""
        self.enter()
        self.vm.expect('shell ready\n')
        return self.vm
