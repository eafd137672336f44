; The Windows installer, for Inno Setup 6. After bundle.py: iscc /DVersion=0.1.0 packaging\installer.iss
[Setup]
AppId=SupplierDesk
AppName=Supplier Desk
AppVersion={#Version}
DefaultDirName={autopf}\Supplier Desk
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
OutputDir=..\dist
OutputBaseFilename=supplier-desk-{#Version}-setup
UninstallDisplayIcon={app}\Supplier Desk.exe

[InstallDelete]
; Libraries of an earlier version must not mix with these.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "..\dist\supplier-desk\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\Supplier Desk"; Filename: "{app}\Supplier Desk.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.sdesk"; ValueType: string; ValueData: "SupplierDesk.Project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\SupplierDesk.Project"; ValueType: string; ValueData: "Supplier Desk project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\SupplierDesk.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\Supplier Desk.exe,0"
Root: HKA; Subkey: "Software\Classes\SupplierDesk.Project\shell\open\command"; ValueType: string; ValueData: """{app}\Supplier Desk.exe"" ""%1"""

[Run]
Filename: "{app}\Supplier Desk.exe"; Description: "Start Supplier Desk"; Flags: nowait postinstall skipifsilent
