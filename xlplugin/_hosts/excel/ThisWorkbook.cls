' Excel takes a function's help only while a workbook is in view, and at start-up none is.
Option Explicit

Private WithEvents Host As Application
Private Described As Boolean

Private Sub Workbook_Open()
    Set Host = Application
    Describe
End Sub

Private Sub Host_WorkbookActivate(ByVal Wb As Workbook)
    Describe
End Sub

Private Sub Describe()
    If Described Then Exit Sub
    On Error GoTo Later
    VitalDescribeFunctions
    Described = True
Later:
    ThisWorkbook.Saved = True
End Sub
