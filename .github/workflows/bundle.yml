name: Desktop bundles
on:
  workflow_dispatch:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install the libraries that the bundle takes from the system
        if: runner.os == 'Linux'
        run: sudo DISPLAY=:0 python3 -c "import runpy; runpy.run_path('packaging/launch.py')['prepare_qt']()"
      - run: python packaging/launch.py test
      - run: python packaging/bundle.py
      - name: Start the windowed program
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }} python packaging/start_window.py
      - name: Solve a sample with the bundle
        run: dist/supplier-desk/supplier-desk solve resources/samples/pump-parts --report report.pdf
      - name: Pack for Linux
        if: runner.os == 'Linux'
        run: tar -C dist -czf dist/supplier-desk-linux.tar.gz supplier-desk
      - name: Pack for Windows
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          choco install innosetup --no-progress
          $version = (dist\supplier-desk\supplier-desk.exe --version).Split()[-1]
          & "${env:ProgramFiles(x86)}\Inno Setup 6\ISCC.exe" "/DVersion=$version" packaging\installer.iss
      - name: Pack for macOS
        if: runner.os == 'macOS'
        run: hdiutil create -volname "Supplier Desk" -srcfolder "dist/Supplier Desk.app" dist/supplier-desk.dmg
      - uses: actions/upload-artifact@v4
        with:
          name: supplier-desk-${{ runner.os }}
          path: |
            dist/*.tar.gz
            dist/*-setup.exe
            dist/*.dmg
